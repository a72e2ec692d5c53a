package io.fleetgov.core;

/**
 * An output of a plant that must stay at or below 0. Numbers are in the constraint's own unit.
 *
 * @param name its column name, unit included, such as {@code surge_pa}
 * @param steadyMargin how far below 0 a command's steady state must stay (the paper's epsilon)
 * @param tolerance the excess that counts as a violation in a trace; admissibility allows none
 * @param defaultMbar the curvature bound used with no model, per command unit squared
 * @param mbarStep the step by which tuning moves that bound
 */
public record Constraint(
    String name, double steadyMargin, double tolerance, double defaultMbar, double mbarStep) {

  /** Whether a value counts as a violation. NaN does. */
  public boolean isViolatedBy(double value) {
    return !(value <= tolerance);
  }
}

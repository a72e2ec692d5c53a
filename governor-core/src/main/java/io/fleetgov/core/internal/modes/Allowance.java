package io.fleetgov.core.internal.modes;

/**
 * What is added to the linear bound for all that it leaves out, as a share of a constraint's room
 * at rest: {@code floor + quadratic |m|^2}.
 *
 * @param floor covers the distance from a cell's own command and bias
 */
record Allowance(double floor, double quadratic) {
  /** Proved for the default air path, and the least that any other plant gets. */
  static final Allowance LEAST = new Allowance(0.03, 1.1);

  static final Allowance NONE = new Allowance(0, 0);

  Allowance times(double factor) {
    return new Allowance(factor * floor, factor * quadratic);
  }

  double at(double sizeSquared) {
    return floor + quadratic * sizeSquared;
  }
}

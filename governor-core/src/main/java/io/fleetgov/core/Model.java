package io.fleetgov.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the MNN-RG learns: an approximator, if any, and for each constraint a bound on what its
 * linearisation leaves out, either {@code Mbar} or {@code Rbar}. Arrays follow the order of the
 * plant's constraints. Immutable.
 */
public final class Model {
  /** By then a bisection has run out of bits. */
  private static final int MAX_BISECTION_STEPS = 60;

  private static final double[] NONE = {};

  private final @Nullable Approximator approximator;
  private final double[] mbar;
  private final double[] rbar;
  private final double[] margins;
  private final int bisectionSteps;

  private Model(
      @Nullable Approximator approximator,
      double[] mbar,
      double[] rbar,
      double[] margins,
      int bisectionSteps) {
    if (bisectionSteps < 0 || bisectionSteps > MAX_BISECTION_STEPS) {
      throw new IllegalArgumentException(
          "the bisection steps must be from 0 to "
              + MAX_BISECTION_STEPS
              + ", not "
              + bisectionSteps);
    }
    if (Arrays.stream(margins).anyMatch(margin -> margin < 0)) {
      throw new IllegalArgumentException(
          "margins cannot be negative, but are " + Arrays.toString(margins));
    }
    this.approximator = approximator;
    this.mbar = finiteCopy("mbar", mbar);
    this.rbar = finiteCopy("rbar", rbar);
    this.margins = finiteCopy("margins", margins);
    this.bisectionSteps = bisectionSteps;
  }

  /** A network with its curvature bounds. */
  public static Model of(Network network, double... mbar) {
    return of((Approximator) network, mbar);
  }

  /** Any approximator with its curvature bounds. */
  public static Model of(Approximator approximator, double... mbar) {
    return new Model(approximator, mbar, NONE, NONE, 0);
  }

  /** No network, so that the nominal is the previous command, and the plant's default bounds. */
  public static Model baseline(PlantSpec plant) {
    double[] mbar = plant.constraints().stream().mapToDouble(Constraint::defaultMbar).toArray();
    return new Model(null, mbar, NONE, NONE, 0);
  }

  /** With the remainder bounded by {@code (Mbar / 2) d^2}, and no {@code Rbar}. */
  public Model withMbar(double... mbar) {
    return new Model(approximator, mbar, NONE, margins, bisectionSteps);
  }

  /** With the remainder bounded by a constant, and an {@code Mbar} of 0. */
  public Model withRbar(double... rbar) {
    return new Model(approximator, new double[rbar.length], rbar, margins, bisectionSteps);
  }

  /** With the distances that a robust governor keeps from the limits. Others ignore them. */
  public Model withMargins(double... margins) {
    return new Model(approximator, mbar, rbar, margins, bisectionSteps);
  }

  /** With the proposal found by so many steps of bisection, or exactly for 0. */
  public Model withBisectionSteps(int steps) {
    return new Model(approximator, mbar, rbar, margins, steps);
  }

  public Optional<Approximator> approximator() {
    return Optional.ofNullable(approximator);
  }

  /** The approximator, if it is a network. */
  public Optional<Network> network() {
    return approximator instanceof Network network ? Optional.of(network) : Optional.empty();
  }

  public double[] mbar() {
    return mbar.clone();
  }

  public boolean hasRbar() {
    return rbar.length > 0;
  }

  /** All 0 unless it {@link #hasRbar}. */
  public double[] rbar() {
    return Arrays.copyOf(rbar, mbar.length);
  }

  /**
   * Empty if it has none. A robust governor then takes those of the plant's {@link Uncertainty}.
   */
  public double[] margins() {
    return margins.clone();
  }

  public int bisectionSteps() {
    return bisectionSteps;
  }

  /**
   * Checks that the model has the plant's dimensions.
   *
   * @throws IllegalArgumentException if it does not
   */
  public void requireFits(PlantSpec plant) {
    requireOneForEachConstraint(hasRbar() ? "rbar" : "mbar", mbar, plant);
    if (margins.length > 0) {
      requireOneForEachConstraint("margins", margins, plant);
    }
    List<String> features = plant.featureNames();
    if (approximator != null && approximator.inputCount() != features.size()) {
      throw new IllegalArgumentException(
          "the network has "
              + approximator.inputCount()
              + " inputs, but the features are "
              + features);
    }
  }

  private static void requireOneForEachConstraint(String name, double[] values, PlantSpec plant) {
    if (values.length != plant.constraintCount()) {
      throw new IllegalArgumentException(
          name
              + " has "
              + values.length
              + " values, but the constraints are "
              + plant.constraintNames());
    }
  }

  private static double[] finiteCopy(String name, double[] values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          name + " must be finite, but is " + Arrays.toString(values));
    }
    return values.clone();
  }
}

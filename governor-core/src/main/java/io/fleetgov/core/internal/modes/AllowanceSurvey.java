package io.fleetgov.core.internal.modes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Measures the allowance that a plant needs, by predicting the whole horizon from many probes. */
final class AllowanceSurvey {
  private static final int PROBES = 1_000;

  /** So few probes miss the extremes. */
  private static final double HEADROOM = 1.5;

  /** Probes nearer to rest than this tell the floor, and the others the quadratic part. */
  private static final double NEAR_SQUARED = 0.02;

  /**
   * With more, the test would hardly ever pass, and the plant is too far from its modes to trust.
   */
  private static final Allowance MOST = new Allowance(0.5, 5);

  private AllowanceSurvey() {}

  /** Empty if the plant does not bear the test out. */
  static Optional<Allowance> measure(BiasedPlant plant, ModeTable table) {
    List<Modes> cells = table.all();
    if (cells.isEmpty()) {
      return Optional.empty();
    }
    RestBound linear = new RestBound(plant.spec, table, Allowance.NONE);
    SplittableRandom random = new SplittableRandom(1);
    double floor = Allowance.LEAST.floor();
    double quadratic = Allowance.LEAST.quadratic();
    for (int i = 0; i < Math.max(PROBES, cells.size()); i++) {
      Probe probe = Probe.draw(table, cells.get(i % cells.size()), random);
      double needed = HEADROOM * excess(plant, linear, probe);
      if (probe.sizeSquared() < NEAR_SQUARED) {
        floor = Math.max(floor, needed);
      } else {
        quadratic = Math.max(quadratic, (needed - floor) / probe.sizeSquared());
      }
      if (!(floor <= MOST.floor() && quadratic <= MOST.quadratic())) {
        return Optional.empty();
      }
    }
    return Optional.of(new Allowance(floor, quadratic));
  }

  /** How far the prediction rises over a bound, as a share of the room. NaN if it diverges. */
  static double excess(BiasedPlant plant, RestBound bound, Probe probe) {
    if (!bound.find(probe.state(), probe.command())) {
      return Double.NaN;
    }
    double[] state = Arrays.copyOf(probe.state(), plant.spec.stateCount());
    double[] values = new double[plant.spec.constraintCount()];
    double excess = Double.NEGATIVE_INFINITY;
    for (int step = 0; step <= plant.spec.horizonSteps(); step++) {
      plant.dynamics.constraints(state, probe.command(), values);
      for (int i = 0; i < values.length; i++) {
        excess = Math.max(excess, (values[i] - bound.of(i)) / -probe.cell().values[i]);
      }
      plant.step(state, probe.command(), probe.bias());
    }
    return excess;
  }
}

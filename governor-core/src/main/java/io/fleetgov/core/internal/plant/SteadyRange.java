package io.fleetgov.core.internal.plant;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** The part of a window at which a plant can rest. */
public final class SteadyRange {
  private static final int INTERVALS = 200;

  private SteadyRange() {}

  /**
   * The widest unbroken range of demands, on a grid, whose steady states keep the steady margins.
   */
  public static Optional<Interval> of(Plant plant) {
    return where(plant.spec().window(), new Predictor(plant)::keepsSteadyMargin);
  }

  public static Optional<Interval> where(Interval window, DoublePredicate holds) {
    Interval widest = null;
    Interval run = null;
    for (int i = 0; i <= INTERVALS; i++) {
      double command = i == INTERVALS ? window.max() : window.at((double) i / INTERVALS);
      run = holds.test(command) ? new Interval(run == null ? command : run.min(), command) : null;
      if (run != null && (widest == null || run.width() > widest.width())) {
        widest = run;
      }
    }
    return Optional.ofNullable(widest);
  }
}

package io.fleetgov.fleet.internal.stages;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.function.ToDoubleFunction;

/** A figure by which a candidate can be worse than the model in service. */
enum Measure {
  DEEP_VIOLATIONS(
      "deep violations by proposals in 1,000 samples", sums -> 1e3 * sums.deepViolations()),
  PROPOSAL_GAP("mean proposal gap in %s", Performance::proposalGapSumA),
  STALLS("stalls in 1,000 samples", sums -> 1e3 * sums.stalls()),
  COMMAND_RMSE("command RMSE in %s", sums -> sums.commandGap.sumOfSquares());

  /** Two good models differ by about this much from one stretch of driving to the next. */
  private static final double ALLOWED_RATIO = 1.1;

  /** Of the window: one wide miss can make a good model's mean gap this large, so it is no loss. */
  private static final double PROPOSAL_FLOOR_SHARE = 1e-5;

  /** The same for the command, which the guard itself leaves up to this far from the label. */
  private static final double COMMAND_FLOOR_SHARE = 2.5e-5;

  /** The same for deep violations and stalls, in 1,000 active samples. */
  private static final double RATE_FLOOR = 1;

  private final String caption;

  @SuppressWarnings("ImmutableEnumChecker") // The functions keep no state.
  private final ToDoubleFunction<Performance> sum;

  Measure(String caption, ToDoubleFunction<Performance> sum) {
    this.caption = caption;
    this.sum = sum;
  }

  String caption(PlantSpec plant) {
    return Text.format(caption, plant.commandUnit());
  }

  /** A candidate with Rbar is meant to propose less than a model with Mbar. */
  boolean punishesCaution() {
    return this == PROPOSAL_GAP || this == STALLS;
  }

  double sumOf(Performance performance) {
    return sum.applyAsDouble(performance);
  }

  /** The figure of a sum over some samples; 0 for none. */
  double of(double sum, long samples) {
    double mean = sum / Math.max(1, samples);
    return this == COMMAND_RMSE ? Math.sqrt(mean) : mean;
  }

  /** The highest figure that is no loss. */
  double limit(double reference, PlantSpec plant) {
    double floor =
        switch (this) {
          case DEEP_VIOLATIONS, STALLS -> RATE_FLOOR;
          case PROPOSAL_GAP -> PROPOSAL_FLOOR_SHARE * plant.window().width();
          case COMMAND_RMSE -> COMMAND_FLOOR_SHARE * plant.window().width();
        };
    return Math.max(floor, ALLOWED_RATIO * reference);
  }

  /** How far a vehicle's sum is over what {@code leeway} times its limit allows. */
  double excess(ByVehicle.Sums sums, double leeway, PlantSpec plant) {
    double limit = leeway * limit(of(sums.reference(), sums.samples()), plant);
    return sums.own() - sums.samples() * (this == COMMAND_RMSE ? limit * limit : limit);
  }
}

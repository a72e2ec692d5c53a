package io.fleetgov.trainer.internal;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.Map;
import java.util.Optional;

/**
 * How a model does on data and driving that played no part in making it.
 *
 * <p>The governor that is judged is the bounded one under a budget, and else the unguarded MNN-RG.
 *
 * @param testGapA the RMS gap from the labels of the test trips: the command's under a budget, and
 *     else the nominal's
 * @param trackingRmseA the judged governor's commands against the PRG's, each in closed loop
 * @param worstExcess its deepest violation, as a share of that constraint's steady margin
 * @param guardedViolations samples at which the fleet's own governor violated
 * @param scores what a model's record keeps, by name
 */
record Scorecard(
    double testGapA,
    double trackingRmseA,
    double worstExcess,
    int guardedViolations,
    Tuning tuning,
    Map<String, Double> scores) {
  /**
   * Tracking this close, on the paper's window, is no loss. Else a lucky model could never be
   * replaced.
   */
  private static final double CLOSE_TRACKING_A = 0.02;

  Scorecard {
    trackingRmseA = worstIfNaN(trackingRmseA);
    worstExcess = worstIfNaN(worstExcess);
  }

  /** A run that diverged scores NaN, and must lose to any that did not. */
  static double worstIfNaN(double score) {
    return Double.isNaN(score) ? Double.POSITIVE_INFINITY : score;
  }

  /** Says where this loses safety or tracking against the model in service, if it does. */
  Optional<String> lossAgainst(Scorecard serving, PlantSpec plant) {
    if (guardedViolations > 0) {
      return Optional.of("its confirmed commands violate at " + guardedViolations + " samples");
    }
    if (!(worstExcess <= Math.max(Performance.GRAZE, serving.worstExcess))) {
      return worse("deepest violation, in steady margins,", worstExcess, serving.worstExcess);
    }
    // Whoever chooses Rbar accepts that it is more cautious than Mbar.
    boolean comparable = tuning == Tuning.MBAR || serving.tuning == Tuning.RBAR;
    if (Double.isInfinite(trackingRmseA)
        || (comparable
            && trackingRmseA
                > Math.max(PaperScale.distance(CLOSE_TRACKING_A, plant), serving.trackingRmseA))) {
      return worse(
          "closed-loop RMSE in " + plant.commandUnit(), trackingRmseA, serving.trackingRmseA);
    }

    return Optional.empty();
  }

  private static Optional<String> worse(String measure, double own, double serving) {
    return Optional.of(
        Text.format("its %s is %.3g against %.3g in service", measure, own, serving));
  }
}

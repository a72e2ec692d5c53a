package io.fleetgov.trainer.internal;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.Map;
import java.util.Optional;

/**
 * How a model does on data and driving that played no part in making it.
 *
 * @param testGapA the RMS gap between nominal and label on the dataset's test trips
 * @param trackingRmseA the unguarded MNN-RG's commands against the PRG's, each in closed loop
 * @param violations samples at which the unguarded MNN-RG violated
 * @param worstExcess its deepest violation, as a share of that constraint's steady margin
 * @param guardedViolations samples at which the guarded MNN-RG violated
 */
record Scorecard(
    double testGapA,
    double trackingRmseA,
    int violations,
    double worstExcess,
    int guardedViolations,
    double predictionsPerDecision,
    Tuning tuning) {

  /**
   * Tracking this close, on the paper's window, is no loss. Else a lucky model could never be
   * replaced.
   */
  private static final double CLOSE_TRACKING_A = 0.02;

  /** A run that diverged scores NaN, and must lose to any that did not. */
  Scorecard {
    trackingRmseA = Double.isNaN(trackingRmseA) ? Double.POSITIVE_INFINITY : trackingRmseA;
    worstExcess = Double.isNaN(worstExcess) ? Double.POSITIVE_INFINITY : worstExcess;
  }

  /** Says where this loses safety or tracking against the model in service, if it does. */
  Optional<String> lossAgainst(Scorecard serving, PlantSpec plant) {
    if (guardedViolations > 0) {
      return Optional.of("its guarded commands violate at " + guardedViolations + " samples");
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

  /** The names under which a model record keeps these. */
  Map<String, Double> toScores() {
    return Map.of(
        DriftWatch.TESTED_GAP,
        testGapA,
        "judging_mnn_rmse_a",
        trackingRmseA,
        "judging_mnn_violations",
        (double) violations,
        "judging_guarded_violations",
        (double) guardedViolations,
        "judging_predictions_per_decision",
        predictionsPerDecision);
  }
}

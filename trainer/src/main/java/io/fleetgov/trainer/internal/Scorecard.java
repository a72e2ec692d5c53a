package io.fleetgov.trainer.internal;

import io.fleetgov.core.internal.Text;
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
    double predictionsPerDecision) {

  /** Every good MNN-RG grazes its limits on unseen driving; the guard then corrects it. */
  private static final double GRAZE = 0.1;

  /** A run that diverged scores NaN, and must lose to any that did not. */
  Scorecard {
    trackingRmseA = Double.isNaN(trackingRmseA) ? Double.POSITIVE_INFINITY : trackingRmseA;
    worstExcess = Double.isNaN(worstExcess) ? Double.POSITIVE_INFINITY : worstExcess;
  }

  /** Says where this fails to beat the model in service, or nothing if it does beat it. */
  Optional<String> shortfallAgainst(Scorecard serving) {
    if (guardedViolations > 0) {
      return Optional.of("its guarded commands violate at " + guardedViolations + " samples");
    }
    if (!(worstExcess <= Math.max(GRAZE, serving.worstExcess))) {
      return notBetter("deepest violation, in steady margins,", worstExcess, serving.worstExcess);
    }
    if (!(trackingRmseA < serving.trackingRmseA)) {
      return notBetter("closed-loop RMSE in A", trackingRmseA, serving.trackingRmseA);
    }
    if (!(testGapA < serving.testGapA)) {
      return notBetter("nominal gap on test trips in A", testGapA, serving.testGapA);
    }
    return Optional.empty();
  }

  private static Optional<String> notBetter(String measure, double own, double serving) {
    return Optional.of(
        Text.format("its %s is %.3g against %.3g in service", measure, own, serving));
  }

  /** The names under which a model record keeps these. */
  Map<String, Double> toScores() {
    return Map.of(
        "test_nominal_rmse_a", testGapA,
        "judging_mnn_rmse_a", trackingRmseA,
        "judging_mnn_violations", (double) violations,
        "judging_guarded_violations", (double) guardedViolations,
        "judging_predictions_per_decision", predictionsPerDecision);
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Scores models in closed loop against the PRG, on the judging profile. */
final class Judge {
  /** The scores that only a model judged under a budget has. */
  static final List<String> BUDGET_SCORES =
      List.of("judging_budget", "judging_bounded_rmse_a", "test_command_rmse_a");

  private final Plant plant;
  private final Budget budget;
  private final DemandProfile profile;
  private final RunSummary exact;

  Judge(Plant plant, Budget budget) {
    this.plant = plant;
    this.budget = budget;
    profile = TrainerProfiles.judging(plant);
    exact = new RunSummary(plant, Governors.prg(plant), profile);
  }

  /** {@code testGapA} is the gap that counts for this fleet, which may be the nominal's. */
  Scorecard score(Model model, double nominalGapA, double testGapA) {
    RunSummary unguarded = new RunSummary(plant, Governors.mnn(plant, model), profile);
    RunSummary own = new RunSummary(plant, budget.newGovernor(plant, model), profile);
    Map<String, Double> scores = new TreeMap<>();
    scores.put(DriftWatch.TESTED_GAP, nominalGapA);
    scores.put("judging_mnn_rmse_a", Scorecard.worstIfNaN(unguarded.rmseAgainst(exact)));
    scores.put("judging_mnn_violations", (double) unguarded.violations());
    scores.put("judging_guarded_violations", (double) own.violations());
    scores.put("judging_predictions_per_decision", own.predictionsPerDecision());
    if (budget.isSet()) {
      scores.put("judging_budget", (double) budget.predictions());
      scores.put("judging_bounded_rmse_a", own.rmseAgainst(exact));
      scores.put("test_command_rmse_a", testGapA);
    }
    RunSummary judged = budget.isSet() ? own : unguarded;
    List<Constraint> constraints = plant.spec().constraints();
    double worstExcess =
        IntStream.range(0, constraints.size())
            .mapToDouble(i -> judged.peak(i) / constraints.get(i).steadyMargin())
            .reduce(0, Math::max);
    return new Scorecard(
        testGapA,
        judged.rmseAgainst(exact),
        worstExcess,
        own.violations(),
        // The bounded governor takes no Rbar, so under a budget none excuses a slower command.
        budget.isSet() ? Tuning.MBAR : Tuning.of(model),
        scores);
  }
}

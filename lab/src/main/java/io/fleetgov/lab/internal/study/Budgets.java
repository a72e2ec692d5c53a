package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Model;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.RandomModels;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.tuning.BudgetTuner;
import io.fleetgov.trainer.internal.BudgetTrial;
import java.util.List;
import java.util.SplittableRandom;

/** Beyond the paper: how closely the command follows the PRG's, for each budget of predictions. */
final class Budgets {
  private static final List<Integer> BUDGETS = List.of(1, 2, 3, 4, 6, 8, 10, 12);
  private static final double DRIVE_S = 120;

  /** A network earns its place if it brings the RMSE down to this share of no network's. */
  private static final double EARNED_SHARE = 1.0 / 3;

  private Budgets() {}

  static void report(Lab lab, Model trained, DemandProfile cycle) {
    Scenario ideal = Scenario.ideal(Profiles.cut(cycle, DRIVE_S));
    List<Scenario> drives =
        List.of(ideal, BudgetTrial.unseen(Driving.STEPS, DRIVE_S, lab.plant, ideal));
    Model tuned =
        new BudgetTuner(lab.plant, Budget.USUAL, List.of(lab.tuningProfile))
            .tune(trained)
            .orElseThrow();
    Model random = RandomModels.withRandomWeights(lab.spec, new SplittableRandom(1));
    BudgetTrial trial = new BudgetTrial(StateEstimation.direct(lab.plant), tuned, drives);
    List<Outcome> outcomes =
        BUDGETS.parallelStream()
            .map(Budget::of)
            .map(
                budget -> {
                  lab.requireRunning();
                  return new Outcome(
                      budget,
                      trial.withModel(budget),
                      trial.withNoNetwork(budget),
                      trial.withReachRule(budget),
                      trial.with(random, budget),
                      trial.withPrg(budget));
                })
            .toList();
    lab.notebook.table("budgets", outcomes.stream().map(Outcome::toRow).toList());
    Outcome usual = outcomes.get(BUDGETS.indexOf(Budget.USUAL.predictions()));
    lab.notebook.finding(
        "network_earns_its_place",
        "Beyond the paper: at two predictions a decision, a network cuts the command's RMSE to under a third of no network's.",
        usual.network.rmse() <= EARNED_SHARE * usual.noNetwork.rmse());
  }

  private record Outcome(
      Budget budget,
      BudgetTrial.Result network,
      BudgetTrial.Result noNetwork,
      BudgetTrial.Result reachRule,
      BudgetTrial.Result random,
      BudgetTrial.Result prg) {
    Row toRow() {
      return new Row()
          .with("budget", budget.predictions())
          .with("network_rmse_a", network.rmse())
          .with("no_network_rmse_a", noNetwork.rmse())
          .with("reach_rule_rmse_a", reachRule.rmse())
          .with("random_weights_rmse_a", random.rmse())
          .with("prg_rmse_a", prg.rmse())
          .with(
              "violations",
              network.violations()
                  + noNetwork.violations()
                  + reachRule.violations()
                  + random.violations()
                  + prg.violations());
    }
  }
}

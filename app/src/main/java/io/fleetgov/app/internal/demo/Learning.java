package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Wording;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.trainer.internal.BudgetTrial;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the demo's learning has bought in the command, on driving that no model has seen. */
record Learning(
    PlantSpec plant,
    String model,
    BudgetTrial.Result learned,
    BudgetTrial.Result noNetwork,
    BudgetTrial.Result reachRule,
    BudgetTrial.Result prg) {
  /** Of each kind of driving, in the paper's seconds. */
  private static final double DRIVE_S = 60;

  /** None with no budget, where the guard brings every model's command close to the label. */
  static Optional<Learning> of(Pipeline pipeline, Scenario like) {
    Budget budget = pipeline.budget;
    if (!budget.isSet()) {
      return Optional.empty();
    }
    NumberedModel inService = pipeline.publisher.read().lineup().inService();
    List<Scenario> drives =
        Stream.of(Driving.values())
            .map(kind -> BudgetTrial.unseen(kind, DRIVE_S, pipeline.plant, like))
            .toList();
    BudgetTrial trial = new BudgetTrial(pipeline.estimation, inService.model(), drives);
    return Optional.of(
        new Learning(
            pipeline.plant.spec(),
            Text.model(inService.version()),
            trial.withModel(budget),
            trial.withNoNetwork(budget),
            trial.withReachRule(budget),
            trial.withPrg(budget)));
  }

  Figures figures() {
    return new Figures()
        .withRows(
            "on_the_same_budget",
            List.of(
                row("bounded, " + model, learned),
                row("bounded, no network", noNetwork),
                row("prg, cut short", prg),
                row("bounded, reach rule", reachRule)));
  }

  Finding finding() {
    return Finding.of(
        Tone.PLAIN,
        "In a separate test, on driving that no model has seen, the gap is %s with %s, %s with a rule of thumb in the network's place, and %s with no network.",
        Wording.command(plant, learned.rmse()),
        model,
        Wording.command(plant, reachRule.rmse()),
        Wording.command(plant, noNetwork.rmse()));
  }

  private static Figures row(String governor, BudgetTrial.Result result) {
    return new Figures()
        .with("governor", governor)
        .with("command_rmse_a", result.rmse())
        .with("violations", result.violations());
  }
}

package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.trainer.internal.BudgetTrial;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the demo's learning has bought in the command, on driving that no model has seen. */
final class LearningFigures {
  private static final Logger LOG = LoggerFactory.getLogger(LearningFigures.class);

  /** Of each kind of driving, in the paper's seconds. */
  private static final double DRIVE_S = 60;

  private LearningFigures() {}

  /** None with no budget, where the guard brings every model's command close to the label. */
  static Figures of(Pipeline pipeline, Scenario like) {
    Budget budget = pipeline.budget;
    if (!budget.isSet()) {
      return new Figures();
    }
    NumberedModel inService = pipeline.publisher.read().lineup().inService();
    List<Scenario> drives =
        Stream.of(Driving.values())
            .map(kind -> BudgetTrial.unseen(kind, DRIVE_S, pipeline.plant, like))
            .toList();
    BudgetTrial trial = new BudgetTrial(pipeline.estimation, inService.model(), drives);
    BudgetTrial.Result learned = trial.withModel(budget);
    BudgetTrial.Result noNetwork = trial.withNoNetwork(budget);
    BudgetTrial.Result reachRule = trial.withReachRule(budget);
    BudgetTrial.Result prg = trial.withPrg(budget);
    String name = Text.model(inService.version());
    LOG.info(
        Text.format(
            "at a budget of %1$d, on unseen driving, the command is %3$.2g %2$s from the exact governor's (RMSE) with %4$s, %5$.2g %2$s with no network, %7$.2g %2$s with a rule of thumb in its place, and %6$.2g %2$s with the PRG cut to that budget",
            budget.predictions(),
            pipeline.plant.spec().commandUnit(),
            learned.rmse(),
            name,
            noNetwork.rmse(),
            prg.rmse(),
            reachRule.rmse()));
    return new Figures()
        .withRows(
            "on_the_same_budget",
            List.of(
                row("bounded, " + name, learned),
                row("bounded, no network", noNetwork),
                row("prg, cut short", prg),
                row("bounded, reach rule", reachRule)));
  }

  private static Figures row(String governor, BudgetTrial.Result result) {
    return new Figures()
        .with("governor", governor)
        .with("command_rmse_a", result.rmse())
        .with("violations", result.violations());
  }
}

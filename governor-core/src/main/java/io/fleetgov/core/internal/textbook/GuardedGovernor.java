package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;

/**
 * The MNN-RG, whose proposal becomes the command only once a prediction has confirmed it. This
 * guard is not in the paper.
 */
public final class GuardedGovernor extends SampleGovernor {
  private final MnnStage mnn;
  private final Linearisation prediction;
  private final GuardRule rule;
  private final PrgSearch prg;

  public GuardedGovernor(Plant plant, Model model) {
    super(plant.spec());
    mnn = new MnnStage(plant, model);
    prediction = mnn.prediction;
    rule = new GuardRule(plant.spec(), mnn.solver, mnn.rows);
    prg = new PrgSearch(mnn.predictor, GuardRule.FALLBACK_ITERATIONS);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    double proposal = mnn.propose(state, previous, demand, out, i);
    if (proposal != prediction.command) {
      mnn.predictor.linearise(state, proposal, prediction);
    }
    for (int constraint = 0; constraint < prediction.peaks.length; constraint++) {
      out.proposalPeak(constraint)[i] = prediction.peaks[constraint];
    }
    int predictions = mnn.predictor.takePredictionCount();
    double command = rule.next(prediction, previous, demand, predictions);
    while (!Double.isNaN(command) && command != prediction.command) {
      mnn.predictor.linearise(state, command, prediction);
      predictions += mnn.predictor.takePredictionCount();
      command = rule.next(prediction, previous, demand, predictions);
    }
    Status status = command == proposal ? Status.CONFIRMED : Status.CORRECTED;
    if (Double.isNaN(command)) {
      command = prg.command(state, previous, demand);
      status = Double.isNaN(command) ? Status.HELD : Status.FALLBACK;
    }
    out.command()[i] = status == Status.HELD ? previous : command;
    out.predictions()[i] = predictions + mnn.predictor.takePredictionCount();
    return status;
  }
}

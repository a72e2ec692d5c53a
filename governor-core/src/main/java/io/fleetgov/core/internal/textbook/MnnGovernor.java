package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;

/** The paper's MNN-RG (eq. 15): the proposal is the command. */
public final class MnnGovernor extends SampleGovernor {
  private final MnnStage mnn;

  public MnnGovernor(Plant plant, Model model) {
    super(plant.spec());
    mnn = new MnnStage(plant, model);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.command()[i] = mnn.propose(state, previous, demand, out, i);
    out.predictions()[i] = mnn.predictor.takePredictionCount();
    return Status.UNCHECKED;
  }
}

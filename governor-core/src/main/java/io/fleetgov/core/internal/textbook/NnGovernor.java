package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;

/** The NN-RG: the nominal (eq. 7) is the command. */
public final class NnGovernor extends SampleGovernor {
  private final Nominal nominal;

  public NnGovernor(PlantSpec spec, Model model) {
    super(spec);
    if (model.approximator().isEmpty()) {
      throw new IllegalArgumentException("the nn governor needs a model with a network");
    }
    nominal = new Nominal(spec, model);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    double command = nominal.command(state, previous, demand);
    out.nominal()[i] = command;
    out.proposal()[i] = command;
    out.command()[i] = command;
    return Status.UNCHECKED;
  }
}

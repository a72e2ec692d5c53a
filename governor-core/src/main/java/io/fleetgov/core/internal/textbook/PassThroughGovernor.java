package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;

/** No governor: the command is the demand. */
public final class PassThroughGovernor extends SampleGovernor {
  public PassThroughGovernor(PlantSpec spec) {
    super(spec);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.proposal()[i] = demand;
    out.command()[i] = demand;
    return Status.UNCHECKED;
  }
}

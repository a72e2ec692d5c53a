package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;

/** A rate limiter, as fleets run today. It does not look at the state. */
public final class SlewGovernor extends SampleGovernor {
  private final double riseInStep;
  private final double fallInStep;

  /** Both rates are above 0, in the command's unit per second. */
  public SlewGovernor(PlantSpec spec, double risePerS, double fallPerS) {
    super(spec);
    riseInStep = risePerS * spec.stepS();
    fallInStep = fallPerS * spec.stepS();
  }

  public double command(double previous, double demand) {
    return Math.max(previous - fallInStep, Math.min(previous + riseInStep, demand));
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.proposal()[i] = command(previous, demand);
    out.command()[i] = out.proposal()[i];
    return Status.UNCHECKED;
  }
}

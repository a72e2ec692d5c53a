package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;

/** The loop over a batch that the textbook governors share; each decides one sample at a time. */
abstract class SampleGovernor implements Governor {
  private final PlantSpec spec;
  private final double[] state;

  SampleGovernor(PlantSpec spec) {
    this.spec = spec;
    state = new double[spec.stateCount()];
  }

  @Override
  public final void decide(SampleBatch samples, DecisionBatch decisions) {
    if (decisions.capacity() < samples.size()) {
      throw new IllegalArgumentException(
          samples.size() + " samples do not fit " + decisions.capacity() + " decisions");
    }
    for (int i = 0; i < samples.size(); i++) {
      double previous = samples.previous()[i];
      double demand = spec.window().clamp(samples.demand()[i]);
      decisions.nominal()[i] = previous;
      decisions.proposal()[i] = previous;
      decisions.command()[i] = previous;
      decisions.predictions()[i] = 0;
      for (int constraint = 0; constraint < spec.constraintCount(); constraint++) {
        decisions.proposalPeak(constraint)[i] = Double.NaN;
      }
      if (demand == previous) {
        decisions.status()[i] = Status.STEADY;
      } else if (!Double.isFinite(demand - previous)) {
        decisions.status()[i] = Status.HELD;
      } else {
        samples.copyState(i, state);
        decisions.status()[i] = decide(state, previous, demand, decisions, i);
      }
    }
  }

  /** Decides a sample whose demand differs from the previous command, into row {@code i}. */
  abstract Status decide(double[] state, double previous, double demand, DecisionBatch out, int i);
}

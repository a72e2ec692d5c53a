package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;

/** The loop over a batch that the textbook governors share; each decides one sample at a time. */
public abstract class SampleGovernor implements Governor {
  private final PlantSpec spec;
  private final double[] state;

  SampleGovernor(PlantSpec spec) {
    this.spec = spec;
    state = new double[spec.stateCount()];
  }

  public static void requireRoom(SampleBatch samples, DecisionBatch decisions) {
    if (decisions.capacity() < samples.size()) {
      throw new IllegalArgumentException(
          samples.size() + " samples do not fit " + decisions.capacity() + " decisions");
    }
  }

  @Override
  public final void decide(SampleBatch samples, DecisionBatch decisions) {
    requireRoom(samples, decisions);
    for (int i = 0; i < samples.size(); i++) {
      decideSample(samples, decisions, i);
    }
  }

  /** Decides one row of a batch. */
  public final void decideSample(SampleBatch samples, DecisionBatch decisions, int i) {
    if (holdPrevious(spec, samples, decisions, i)) {
      samples.copyState(i, state);
      double demand = spec.window().clamp(samples.demand()[i]);
      decisions.status()[i] = decide(state, samples.previous()[i], demand, decisions, i);
    }
  }

  /** Fills a row with the previous command, and says whether there is more to decide. */
  public static boolean holdPrevious(
      PlantSpec spec, SampleBatch samples, DecisionBatch decisions, int i) {
    double previous = samples.previous()[i];
    double demand = spec.window().clamp(samples.demand()[i]);
    decisions.nominal()[i] = previous;
    decisions.proposal()[i] = previous;
    decisions.command()[i] = previous;
    decisions.predictions()[i] = 0;
    for (int constraint = 0; constraint < spec.constraintCount(); constraint++) {
      decisions.proposalPeak(constraint)[i] = Double.NaN;
    }
    decisions.status()[i] = demand == previous ? Status.STEADY : Status.HELD;
    return demand != previous && Double.isFinite(demand - previous);
  }

  /** Decides a sample whose demand differs from the previous command, into row {@code i}. */
  abstract Status decide(double[] state, double previous, double demand, DecisionBatch out, int i);
}

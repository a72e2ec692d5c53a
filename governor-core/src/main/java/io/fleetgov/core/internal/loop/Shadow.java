package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Budget;

/**
 * Evaluates measured samples: the fleet's governor decides each, and the PRG labels it. A sample
 * outside the plant's envelope gets neither, only that status and NaN for every number.
 */
public final class Shadow {
  private final PlantSpec spec;
  private final Governor governor;
  private final Governor prg;
  private final double[] state;
  private SampleBatch trusted;
  private DecisionBatch labelled;

  public Shadow(Plant plant, Model model, Budget budget) {
    spec = plant.spec();
    governor = budget.newGovernor(plant, model);
    prg = Governors.prg(plant);
    state = new double[spec.stateCount()];
    trusted = new SampleBatch(spec, 0);
    labelled = new DecisionBatch(spec, 0);
  }

  /** Fills {@code decisions} and {@code labels} at the samples' indices. */
  public void evaluate(SampleBatch samples, DecisionBatch decisions, double[] labels) {
    decide(samples, decisions);
    for (int i = 0; i < samples.size(); i++) {
      // A demand that the governor has confirmed is its own label.
      if (decisions.command()[i] == spec.window().clamp(trusted.demand()[i])) {
        trusted.demand()[i] = Double.NaN;
      }
    }
    prg.decide(trusted, labelled);
    for (int i = 0; i < samples.size(); i++) {
      labels[i] = (Double.isNaN(trusted.demand()[i]) ? decisions : labelled).command()[i];
    }
  }

  /** The same decisions, without the cost of labels. */
  public void decide(SampleBatch samples, DecisionBatch decisions) {
    copyTrusted(samples);
    governor.decide(trusted, decisions);
    markOutsiders(samples, decisions);
  }

  private void copyTrusted(SampleBatch samples) {
    if (trusted.capacity() < samples.size()) {
      trusted = new SampleBatch(spec, samples.size());
      labelled = new DecisionBatch(spec, samples.size());
    }
    trusted.setSize(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      // Governors spend nothing on a sample with no demand.
      double demand = isInsideEnvelope(samples, i) ? samples.demand()[i] : Double.NaN;
      trusted.set(i, state, samples.previous()[i], demand);
    }
  }

  private void markOutsiders(SampleBatch samples, DecisionBatch decisions) {
    for (int i = 0; i < samples.size(); i++) {
      if (Double.isNaN(trusted.demand()[i]) && !isInsideEnvelope(samples, i)) {
        decisions.status()[i] = Status.OUTSIDE_ENVELOPE;
        decisions.nominal()[i] = Double.NaN;
        decisions.proposal()[i] = Double.NaN;
        decisions.command()[i] = Double.NaN;
      }
    }
  }

  /** Leaves the sample's state in {@link #state}. */
  private boolean isInsideEnvelope(SampleBatch samples, int sample) {
    samples.copyState(sample, state);
    return spec.outsideEnvelope(state, samples.previous()[sample]).isEmpty();
  }
}

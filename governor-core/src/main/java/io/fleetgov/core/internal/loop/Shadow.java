package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.fast.LabellingGovernor;
import java.util.Arrays;

/**
 * Evaluates measured samples: the guarded MNN-RG decides each, and the PRG labels it. A sample
 * outside the plant's envelope gets neither, only that status and NaN for every number.
 */
public final class Shadow {
  private final PlantSpec spec;
  private final Governor guarded;
  private final LabellingGovernor governor;
  private final double[] state;
  private SampleBatch trusted;
  private DecisionBatch labelled;
  private double[] clearReach = new double[0];

  public Shadow(Plant plant, Model model) {
    spec = plant.spec();
    guarded = Governors.guarded(plant, model);
    governor =
        FastGovernors.of(plant)
            .map(fast -> fast.labelling(model))
            .orElseGet(() -> apart(guarded, Governors.prg(plant)));
    state = new double[spec.stateCount()];
    trusted = new SampleBatch(spec, 0);
    labelled = new DecisionBatch(spec, 0);
  }

  private static LabellingGovernor apart(Governor guarded, Governor prg) {
    return (samples, decisions, labels, clearReach) -> {
      guarded.decide(samples, decisions);
      prg.decide(samples, labels);
    };
  }

  /** Fills {@code decisions} and {@code labels} at the samples' indices. */
  public void evaluate(SampleBatch samples, DecisionBatch decisions, double[] labels) {
    copyTrusted(samples);
    Arrays.fill(clearReach, 0);
    governor.decide(trusted, decisions, labelled, clearReach);
    markOutsiders(samples, decisions);
    for (int i = 0; i < samples.size(); i++) {
      labels[i] =
          decisions.status()[i] == Status.OUTSIDE_ENVELOPE ? Double.NaN : labelled.command()[i];
    }
  }

  /**
   * After {@link #evaluate}: a command nearer than this to a sample's can violate only on the short
   * horizon.
   */
  public double clearReach(int sample) {
    return clearReach[sample];
  }

  /** The same decisions, without the cost of labels. */
  public void decide(SampleBatch samples, DecisionBatch decisions) {
    copyTrusted(samples);
    guarded.decide(trusted, decisions);
    markOutsiders(samples, decisions);
  }

  private void copyTrusted(SampleBatch samples) {
    if (trusted.capacity() < samples.size()) {
      trusted = new SampleBatch(spec, samples.size());
      labelled = new DecisionBatch(spec, samples.size());
      clearReach = new double[samples.size()];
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

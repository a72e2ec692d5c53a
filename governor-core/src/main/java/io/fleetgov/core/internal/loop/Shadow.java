package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evaluates measured samples: the guarded MNN-RG decides each, and the PRG labels it. A sample
 * outside the plant's envelope gets neither, only that status and NaN for every number.
 */
public final class Shadow {
  private final PlantSpec spec;
  private final Governor guarded;
  private final Governor prg;
  private final double[] state;

  public Shadow(Plant plant, Model model) {
    spec = plant.spec();
    guarded = Governors.guarded(plant, model);
    prg = Governors.prg(plant);
    state = new double[spec.stateCount()];
  }

  /** Fills {@code decisions} and {@code labels} at the samples' indices. */
  public void evaluate(SampleBatch samples, DecisionBatch decisions, double[] labels) {
    int[] inside =
        IntStream.range(0, samples.size()).filter(i -> isInsideEnvelope(samples, i)).toArray();
    SampleBatch trusted = new SampleBatch(spec, inside.length);
    for (int row = 0; row < inside.length; row++) {
      samples.copyState(inside[row], state);
      trusted.set(row, state, samples.previous()[inside[row]], samples.demand()[inside[row]]);
    }
    DecisionBatch decided = new DecisionBatch(spec, inside.length);

    prg.decide(trusted, decided);
    scatter(decided.command(), inside, labels);

    guarded.decide(trusted, decided);
    scatter(decided.nominal(), inside, decisions.nominal());
    scatter(decided.proposal(), inside, decisions.proposal());
    scatter(decided.command(), inside, decisions.command());
    for (int constraint = 0; constraint < spec.constraintCount(); constraint++) {
      scatter(decided.proposalPeak(constraint), inside, decisions.proposalPeak(constraint));
    }
    Arrays.fill(decisions.status(), Status.OUTSIDE_ENVELOPE);
    Arrays.fill(decisions.predictions(), 0);
    for (int row = 0; row < inside.length; row++) {
      decisions.status()[inside[row]] = decided.status()[row];
      decisions.predictions()[inside[row]] = decided.predictions()[row];
    }
  }

  private boolean isInsideEnvelope(SampleBatch samples, int sample) {
    samples.copyState(sample, state);
    return spec.outsideEnvelope(state, samples.previous()[sample]).isEmpty();
  }

  private static void scatter(double[] packed, int[] indices, double[] column) {
    Arrays.fill(column, Double.NaN);
    for (int row = 0; row < indices.length; row++) {
      column[indices[row]] = packed[row];
    }
  }
}

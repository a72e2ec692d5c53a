package io.fleetgov.trainer.internal;

import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The paper's kind of dataset: one simulated drive under the PRG, split by row. */
public final class SimulatedData {
  private final PlantSpec spec;
  private final String name;

  /** Every sample, in order. */
  private final List<Example> all = new ArrayList<>();

  private final List<Example> active = new ArrayList<>();

  public SimulatedData(Plant plant, String name, DemandProfile profile) {
    spec = plant.spec();
    this.name = name;
    double[] state = new double[spec.stateCount()];
    ClosedLoop loop = new ClosedLoop(plant, Governors.prg(plant), profile);
    while (loop.advance()) {
      loop.sample().copyState(0, state);
      Example example =
          TrainingData.example(
              state, loop.sample().previous()[0], loop.clampedDemand(), loop.command());
      all.add(example);
      if (loop.decision().status()[0] != Status.STEADY) {
        active.add(example);
      }
    }
  }

  public int samples() {
    return all.size();
  }

  /** Those whose demand differs from the previous command. Only they are trained on. */
  public int activeSamples() {
    return active.size();
  }

  /** A model whose bounds are not yet tuned, and where it came from. */
  public record Fitted(
      Model model, TrainingRecord training, double validationGapA, double testGapA) {}

  /** Throws {@link IllegalArgumentException} if no learner could fit the data. */
  public Fitted fit(NetworkSearch search) {
    TrainingData data = split();
    NetworkSearch.Fit fit = search.best(spec, data, () -> false);
    return new Fitted(
        fit.model(),
        fit.describe(data).setDatasetVersion(0).setDatasetHash(name).build(),
        fit.validationGapA(),
        TrainingData.nominalGapA(spec, fit.model(), data.test()));
  }

  /** The RMS gap between a model's nominal and the label, over every sample. */
  public double gapA(Model model) {
    return TrainingData.nominalGapA(spec, model, all);
  }

  public double activeGapA(Model model) {
    return TrainingData.nominalGapA(spec, model, active);
  }

  public List<Example> trainingExamples() {
    return split().train();
  }

  public double validationGapA(Model model) {
    return TrainingData.nominalGapA(spec, model, split().validation());
  }

  TrainingData split() {
    List<Example> examples = new ArrayList<>(active);
    Collections.shuffle(examples, new Random(1));
    int trainEnd = examples.size() * 70 / 100;
    int validationEnd = examples.size() * 85 / 100;
    return new TrainingData(
        examples.subList(0, trainEnd),
        examples.subList(trainEnd, validationEnd),
        examples.subList(validationEnd, examples.size()));
  }
}

package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.RandomModels;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The slowest decision of the bounded governor, and of the textbook MNN-RG. A sample is decided
 * alone in each of several passes and counts at its quickest, which leaves the machine's pauses
 * out.
 */
final class WorstCaseBenchmark {
  private static final int PASSES = 4;
  private static final int HARD_SAMPLES = 2_000;

  /** The textbook's work hardly depends on the sample, so it is timed on fewer. */
  private static final int TEXTBOOK_EVERY = 10;

  private WorstCaseBenchmark() {}

  static void run(Plant plant, List<Sample> mix, Model model, Results results) {
    PlantSpec spec = plant.spec();
    List<SampleBatch> samples = new ArrayList<>(Sample.batches(spec, mix, 1));
    samples.addAll(hardSamples(plant));
    Model random = RandomModels.withRandomWeights(spec, new SplittableRandom(1));
    List<Stopwatch> governors =
        Stream.of(
                new MnnGovernor(plant, model),
                Governors.bounded(plant, model),
                Governors.bounded(plant, random))
            .map(governor -> new Stopwatch(spec, governor))
            .toList();
    long[][] quickestNs = new long[governors.size()][samples.size()];
    for (int pass = 0; pass < PASSES; pass++) {
      for (int i = 0; i < samples.size(); i++) {
        for (int kind = i % TEXTBOOK_EVERY == 0 ? 0 : 1; kind < governors.size(); kind++) {
          long ns = governors.get(kind).decideNs(samples.get(i));
          quickestNs[kind][i] = pass == 0 ? ns : Math.min(ns, quickestNs[kind][i]);
        }
      }
    }
    double[] worstUs =
        Stream.of(quickestNs)
            .mapToDouble(times -> LongStream.of(times).max().orElseThrow() / 1e3)
            .toArray();
    double boundedUs = Math.max(worstUs[1], worstUs[2]);
    int boundedSteps = Budget.USUAL.predictions() * FastGovernors.boundedPredictionSteps(plant);
    results.measure("textbook_mnn_worst_us", worstUs[0]);
    results.measure("bounded_worst_us", boundedUs);
    results.count("bounded_most_steps", boundedSteps);
    results.measure("bounded_worst_speedup", worstUs[0] / boundedUs);
    results.measure("bounded_step_ratio", (double) spec.horizonSteps() / boundedSteps);
  }

  /**
   * Up to a tenth of the envelope from rest, so that many predictions run to their greatest length.
   */
  private static List<SampleBatch> hardSamples(Plant plant) {
    PlantSpec spec = plant.spec();
    SplittableRandom random = new SplittableRandom(2);
    List<SampleBatch> samples = new ArrayList<>();
    while (samples.size() < HARD_SAMPLES) {
      double previous = spec.window().at(random.nextDouble());
      double[] state = plant.equilibrium(previous);
      double share = 0.1 * random.nextDouble();
      Arrays.setAll(
          state,
          i ->
              state[i]
                  + share * random.nextDouble(-1, 1) * spec.states().get(i).envelope().width());
      SampleBatch sample = new SampleBatch(spec, 1);
      sample.set(0, state, previous, spec.window().at(random.nextDouble()));
      samples.add(sample);
    }
    return samples;
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.RowSample;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * The examples of one training, by split. The target is the label's step from the previous command.
 */
record TrainingData(List<Example> train, List<Example> validation, List<Example> test) {
  /** How rows are drawn from a larger dataset. The draw of training rows favours mistakes. */
  record Draw(long seed, int maxTrainRows, int maxHeldOutRows) {
    /** The paper's 16,200 rows, split 70/15/15. */
    static final Draw DEFAULT = new Draw(1, 11_340, 2_430);
  }

  static TrainingData load(
      PlantSpec plant, DatasetFolder folder, DatasetSnapshot snapshot, Draw draw) {
    SplittableRandom random = new SplittableRandom(draw.seed);
    Reservoir train = new Reservoir(draw.maxTrainRows, random);
    Reservoir validation = new Reservoir(draw.maxHeldOutRows, random);
    Reservoir test = new Reservoir(draw.maxHeldOutRows, random);
    folder.forEachRow(
        snapshot,
        row -> {
          Reservoir split =
              switch (row.getSplit()) {
                case TRAIN -> train;
                case VALIDATION -> validation;
                case TEST -> test;
              };
          split.offer(
              example(
                  Columns.toArray(row.getState()),
                  row.getPreviousA(),
                  row.getDemandA(),
                  row.getLabelA()),
              RowSample.weightOf(row, plant.window()));
        });
    return new TrainingData(train.examples(), validation.examples(), test.examples());
  }

  static Example example(double[] state, double previousA, double demandA, double labelA) {
    double[] features = Arrays.copyOf(state, state.length + 2);
    features[state.length] = previousA;
    features[state.length + 1] = demandA;
    return new Example(features, labelA - previousA);
  }

  /** The RMS gap in A between a model's nominal and the label; NaN for no examples. */
  static double nominalGapA(PlantSpec plant, Model model, List<Example> examples) {
    Nominal nominal = new Nominal(plant, model);
    int states = plant.stateCount();
    Rms gap = new Rms();
    for (Example example : examples) {
      double[] features = example.features();
      double previousA = features[states];
      double nominalA =
          nominal.command(Arrays.copyOf(features, states), previousA, features[states + 1]);
      gap.add(nominalA - previousA - example.target());
    }
    return gap.value();
  }

  /**
   * A weighted sample of a stream: the highest {@code ln(u) / weight} (Efraimidis and Spirakis).
   */
  private static final class Reservoir {
    private record Entry(Example example, double key) {}

    private final PriorityQueue<Entry> kept =
        new PriorityQueue<>(Comparator.comparingDouble(Entry::key));
    private final int capacity;
    private final SplittableRandom random;

    Reservoir(int capacity, SplittableRandom random) {
      this.capacity = capacity;
      this.random = random;
    }

    void offer(Example example, double weight) {
      kept.add(new Entry(example, StrictMath.log(random.nextDouble()) / weight));
      if (kept.size() > capacity) {
        kept.remove();
      }
    }

    List<Example> examples() {
      return kept.stream().sorted(kept.comparator()).map(Entry::example).toList();
    }
  }
}

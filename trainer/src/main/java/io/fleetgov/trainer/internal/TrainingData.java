package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The examples of one training, by split. The target is the label's step from the previous command.
 */
record TrainingData(List<Example> train, List<Example> validation, List<Example> test) {
  /** The paper's 16,200 rows, split 70/15/15. A larger dataset is sampled evenly. */
  private static final int MAX_TRAIN_ROWS = 11_340;

  private static final int MAX_HELD_OUT_ROWS = 2_430;

  static TrainingData load(DatasetFolder folder, DatasetSnapshot snapshot, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Reservoir train = new Reservoir(MAX_TRAIN_ROWS, random);
    Reservoir validation = new Reservoir(MAX_HELD_OUT_ROWS, random);
    Reservoir test = new Reservoir(MAX_HELD_OUT_ROWS, random);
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
                  row.getLabelA()));
        });
    return new TrainingData(train.kept, validation.kept, test.kept);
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

  /** An even sample of a stream of unknown length (Vitter's algorithm R). */
  private static final class Reservoir {
    private final List<Example> kept = new ArrayList<>();
    private final int capacity;
    private final SplittableRandom random;
    private long offered;

    Reservoir(int capacity, SplittableRandom random) {
      this.capacity = capacity;
      this.random = random;
    }

    void offer(Example example) {
      long place = random.nextLong(++offered);
      if (kept.size() < capacity) {
        kept.add(example);
      } else if (place < capacity) {
        kept.set((int) place, example);
      }
    }
  }
}

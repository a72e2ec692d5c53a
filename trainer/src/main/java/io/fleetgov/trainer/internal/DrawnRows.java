package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.RowSample;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Example;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a dataset that one training uses, by split. */
record DrawnRows(List<DatasetRow> train, List<DatasetRow> validation, List<DatasetRow> test) {
  /** How rows are drawn from a larger dataset. The draw of training rows favours mistakes. */
  record Draw(long seed, int maxTrainRows, int maxHeldOutRows) {
    /** The paper's 16,200 rows, split 70/15/15. */
    static final Draw DEFAULT = new Draw(1, 11_340, 2_430);
  }

  static DrawnRows load(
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
          split.offer(row, RowSample.weightOf(row, plant.window()));
        });
    return new DrawnRows(train.rows(), validation.rows(), test.rows());
  }

  Stream<DatasetRow> all() {
    return Stream.of(train, validation, test).flatMap(List::stream);
  }

  /** Whether the fleet is now governed robustly, as its newest row says. */
  boolean areRobust() {
    return all()
        .max(Comparator.comparingLong(DatasetRow::getLabelledMs))
        .filter(DatasetRow::getEstimated)
        .isPresent();
  }

  /**
   * A robust governor's labels depend on the margins of their day, so they are made anew.
   *
   * @param margins none for a model that is not trained to be robust
   */
  TrainingData labelled(Plant plant, double[] margins) {
    if (margins.length == 0 && all().noneMatch(DatasetRow::getEstimated)) {
      return each(rows -> rows.stream().map(row -> example(row, row.getLabelA())).toList());
    }
    StateEstimation estimation = new StateEstimation(plant, margins.length > 0);
    Governor prg =
        estimation.newGovernor(
            (governed, model) -> Governors.prg(governed),
            Model.baseline(plant.spec()).withMargins(margins));
    return each(rows -> relabel(rows, estimation.governed().spec(), prg));
  }

  private TrainingData each(Function<List<DatasetRow>, List<Example>> examples) {
    return new TrainingData(
        examples.apply(train), examples.apply(validation), examples.apply(test));
  }

  /** With their biases for a robust plant, and with no margins yet. */
  static SampleBatch samplesOf(List<DatasetRow> rows, PlantSpec governed) {
    SampleBatch samples = new SampleBatch(governed, rows.size());
    for (int i = 0; i < rows.size(); i++) {
      DatasetRow row = rows.get(i);
      int states = row.getState().size();
      double[] state =
          Arrays.copyOf(
              Columns.toArray(row.getState()), Math.max(states + 1, governed.stateCount()));
      state[states] = row.getBias();
      samples.set(i, state, row.getPreviousA(), row.getDemandA());
    }
    return samples;
  }

  private static List<Example> relabel(List<DatasetRow> rows, PlantSpec governed, Governor prg) {
    DecisionBatch labels = new DecisionBatch(governed, rows.size());
    prg.decide(samplesOf(rows, governed), labels);
    return IntStream.range(0, rows.size())
        .mapToObj(i -> example(rows.get(i), labels.command()[i]))
        .toList();
  }

  private static Example example(DatasetRow row, double labelA) {
    return TrainingData.example(
        Columns.toArray(row.getState()), row.getPreviousA(), row.getDemandA(), labelA);
  }

  /**
   * A weighted sample of a stream: the highest {@code ln(u) / weight} (Efraimidis and Spirakis).
   */
  private static final class Reservoir {
    private record Entry(DatasetRow row, double key) {}

    private final PriorityQueue<Entry> kept =
        new PriorityQueue<>(Comparator.comparingDouble(Entry::key));
    private final int capacity;
    private final SplittableRandom random;

    Reservoir(int capacity, SplittableRandom random) {
      this.capacity = capacity;
      this.random = random;
    }

    void offer(DatasetRow row, double weight) {
      kept.add(new Entry(row, StrictMath.log(random.nextDouble()) / weight));
      if (kept.size() > capacity) {
        kept.remove();
      }
    }

    List<DatasetRow> rows() {
      return kept.stream().sorted(kept.comparator()).map(Entry::row).toList();
    }
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Approximator;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;

/**
 * Fits for each learner, shape and seed, and keeps the best on validation data.
 *
 * @param shapes each has the units of every hidden layer
 */
public record NetworkSearch(
    List<Learner> learners, List<List<Integer>> shapes, List<Integer> seeds) {
  public static final NetworkSearch DEFAULT =
      new NetworkSearch(
          List.of(Learner.LEVENBERG_MARQUARDT, Learner.MLP_REGRESSOR),
          List.of(List.of(6), List.of(10), List.of(6, 4)),
          List.of(1, 2));

  private record Trial(Learner learner, List<Integer> hiddenUnits, int seed) {}

  /** A fitted network, in a model whose bounds are not yet tuned. */
  record Fit(Model model, Learner learner, int seed, double validationGapA) {
    /** A record that still needs to name its dataset. */
    TrainingRecord.Builder describe(TrainingData data) {
      return TrainingRecord.newBuilder()
          .setRows(data.train().size())
          .setLearner(learner.name())
          .setSeed(seed);
    }
  }

  /**
   * Runs the search, on all cores.
   *
   * @throws IllegalArgumentException if no learner could fit the data
   * @throws CancellationException between two fits, once {@code cancelled} says so
   */
  Fit best(PlantSpec plant, TrainingData data, BooleanSupplier cancelled) {
    return best(plant, data, Fit::validationGapA, cancelled);
  }

  /** The same, where the best is the fit with the lowest {@code loss}. */
  Fit best(
      PlantSpec plant, TrainingData data, ToDoubleFunction<Fit> loss, BooleanSupplier cancelled) {
    List<Trial> trials = new ArrayList<>();
    for (Learner learner : learners) {
      learner
          .shapesAmong(shapes)
          .forEach(units -> seeds.forEach(seed -> trials.add(new Trial(learner, units, seed))));
    }
    Map<Trial, IllegalArgumentException> failures = new ConcurrentHashMap<>();
    // The list keeps the trials' order, so the choice does not depend on which ends first.
    List<Fit> fits =
        trials.parallelStream()
            .<Fit>mapMulti(
                (trial, fitted) -> {
                  try {
                    if (!cancelled.getAsBoolean()) {
                      fitted.accept(fit(trial, plant, data));
                    }
                  } catch (IllegalArgumentException e) {
                    failures.put(trial, e);
                  }
                })
            .toList();
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("training was stopped");
    }
    return fits.stream()
        .map(fit -> Map.entry(fit, loss.applyAsDouble(fit)))
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElseThrow(
            () ->
                trials.isEmpty()
                    ? new IllegalArgumentException("the search is empty")
                    : Objects.requireNonNull(failures.get(trials.get(0))));
  }

  private static Fit fit(Trial trial, PlantSpec plant, TrainingData data) {
    double[] untuned = new double[plant.constraintCount()];
    ToDoubleFunction<Approximator> validationGapA =
        network -> TrainingData.nominalGapA(plant, Model.of(network, untuned), data.validation());
    Approximator network =
        trial.learner.fit(data.train(), trial.hiddenUnits, trial.seed, validationGapA);
    return new Fit(
        Model.of(network, untuned),
        trial.learner,
        trial.seed,
        validationGapA.applyAsDouble(network));
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;

/** Fits a network for each learner, size and seed, and keeps the best on validation data. */
public record NetworkSearch(
    List<Learner> learners, List<Integer> hiddenUnits, List<Integer> seeds) {
  public static final NetworkSearch DEFAULT =
      new NetworkSearch(List.of(Learner.values()), List.of(6, 10), List.of(1, 2));

  /** A fitted network, in a model whose bounds are not yet tuned. */
  record Fit(Model model, Learner learner, int seed, double validationGapA) {}

  /**
   * Runs the search.
   *
   * @throws IllegalArgumentException if no learner could fit the data
   * @throws CancellationException between two fits, once {@code cancelled} says so
   */
  Fit best(PlantSpec plant, TrainingData data, BooleanSupplier cancelled) {
    double[] untuned = new double[plant.constraintCount()];
    ToDoubleFunction<Network> validationGapA =
        network -> TrainingData.nominalGapA(plant, Model.of(network, untuned), data.validation());
    List<Fit> fits = new ArrayList<>();
    IllegalArgumentException failure = new IllegalArgumentException("the search is empty");
    for (Learner learner : learners) {
      for (int units : hiddenUnits) {
        for (int seed : seeds) {
          if (cancelled.getAsBoolean()) {
            throw new CancellationException("training was stopped");
          }
          try {
            Network network = learner.fit(data.train(), units, seed, validationGapA);
            fits.add(
                new Fit(
                    Model.of(network, untuned),
                    learner,
                    seed,
                    validationGapA.applyAsDouble(network)));
          } catch (IllegalArgumentException e) {
            failure = e;
          }
        }
      }
    }
    if (fits.isEmpty()) {
      throw failure;
    }
    return Collections.min(fits, Comparator.comparingDouble(Fit::validationGapA));
  }
}

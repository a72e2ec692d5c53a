package io.fleetgov.trainer.internal;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.weka.Learner;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A deliberately weak first model, from the paper's "limited" dataset. */
public final class FactoryModel {
  static final String DATASET = "limited";

  private static final int LEAST_ROWS = 20;

  private static final NetworkSearch SEARCH =
      new NetworkSearch(
          List.of(Learner.LEVENBERG_MARQUARDT), List.of(List.of(5)), List.of(1, 2, 3));

  private FactoryModel() {}

  /** Labels the data, fits and tunes. The record still needs a version. */
  public static ModelRecord.Builder train(Plant plant) {
    SimulatedData.Fitted fit = label(plant).fit(SEARCH);
    // It only ever serves behind the guard, which is safe with any bounds.
    Model tuned =
        Tuning.MBAR
            .on(plant, List.of(TrainerProfiles.steps(plant)))
            .tune(fit.model())
            .orElseGet(() -> fit.model().withMbar(Model.baseline(plant.spec()).mbar()));
    return ModelRecords.describe(tuned, plant.spec())
        .setCreated(Instant.now())
        .setTraining(fit.training())
        .setScores(
            Map.of(
                "validation_nominal_rmse_a",
                fit.validationGapA(),
                DriftWatch.TESTED_GAP,
                fit.testGapA()));
  }

  /** Another plant may follow the two small steps at once, and then gets larger ones. */
  static SimulatedData label(Plant plant) {
    return Stream.of(TrainerProfiles.limited(plant), TrainerProfiles.partial(plant))
        .map(profile -> new SimulatedData(plant, DATASET, profile))
        .filter(data -> data.activeSamples() >= LEAST_ROWS)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the plant's constraints hold a step across its window back for under "
                        + LEAST_ROWS
                        + " samples, so there is nothing to learn"));
  }
}

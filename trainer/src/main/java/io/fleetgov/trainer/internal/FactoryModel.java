package io.fleetgov.trainer.internal;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.tuning.MbarTuner;
import io.fleetgov.schemas.internal.model.ModelRecords;
import io.fleetgov.trainer.internal.rollout.DriftWatch;
import io.fleetgov.trainer.internal.weka.Example;
import io.fleetgov.trainer.internal.weka.Learner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A deliberately weak first model, from the paper's "limited" dataset. */
public final class FactoryModel {
  static final String DATASET = "limited";

  private static final NetworkSearch SEARCH =
      new NetworkSearch(List.of(Learner.LEVENBERG_MARQUARDT), List.of(5), List.of(1, 2, 3));

  private FactoryModel() {}

  /** Labels the data, fits and tunes. The record still needs a version. */
  public static ModelRecord.Builder train(Plant plant) {
    TrainingData data = label(plant);
    NetworkSearch.Fit fit = SEARCH.best(plant.spec(), data, () -> false);
    Model tuned =
        new MbarTuner(plant, TrainerProfiles.tuning(List.of()))
            .tune(fit.model())
            .orElseThrow(() -> new IllegalStateException("no Mbar keeps the factory model safe"));
    return ModelRecords.describe(tuned, plant.spec())
        .setCreated(Instant.now())
        .setTraining(fit.describe(data).setDatasetVersion(0).setDatasetHash(DATASET).build())
        .setScores(
            Map.of(
                "validation_nominal_rmse_a",
                fit.validationGapA(),
                DriftWatch.TESTED_GAP,
                TrainingData.nominalGapA(plant.spec(), tuned, data.test())));
  }

  /** The data is a single run, so it is split by row, as in the paper. */
  static TrainingData label(Plant plant) {
    List<Example> examples = new ArrayList<>();
    double[] state = new double[plant.spec().stateCount()];
    ClosedLoop loop = new ClosedLoop(plant, Governors.prg(plant), TrainerProfiles.limited());
    while (loop.advance()) {
      if (loop.decision().status()[0] != Status.STEADY) {
        loop.sample().copyState(0, state);
        examples.add(
            TrainingData.example(
                state, loop.sample().previous()[0], loop.clampedDemand(), loop.command()));
      }
    }
    Collections.shuffle(examples, new Random(1));
    int trainEnd = examples.size() * 70 / 100;
    int validationEnd = examples.size() * 85 / 100;
    return new TrainingData(
        examples.subList(0, trainEnd),
        examples.subList(trainEnd, validationEnd),
        examples.subList(validationEnd, examples.size()));
  }
}

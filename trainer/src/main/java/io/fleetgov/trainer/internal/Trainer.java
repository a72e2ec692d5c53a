package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.tuning.MbarTuner;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.model.ModelRecords;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One round of training, tuning and judging. It knows no Kafka. */
public final class Trainer {
  private static final long SAMPLING_SEED = 1;

  private final PlantSpec spec;
  private final NetworkSearch search;
  private final MbarTuner tuner;
  private final Judge judge;

  public Trainer(Plant plant, NetworkSearch search) {
    spec = plant.spec();
    this.search = search;
    tuner = new MbarTuner(plant, TrainerProfiles.tuning());
    judge = new Judge(plant);
  }

  /**
   * Asks for the model in service only when judging, as it may change while networks are fitted.
   */
  public Verdict challenge(
      Supplier<Model> inService,
      DatasetFolder folder,
      DatasetSnapshot snapshot,
      BooleanSupplier cancelled) {
    TrainingData data = TrainingData.load(folder, snapshot, SAMPLING_SEED);
    NetworkSearch.Fit fit;
    try {
      fit = search.best(spec, data, cancelled);
    } catch (IllegalArgumentException e) {
      // Such as rows that all have the same target. More data may mend it.
      return new Verdict(null, false, "no network could be fitted: " + e.getMessage());
    }
    Optional<Model> tuned = tuner.tune(fit.model());
    if (tuned.isEmpty()) {
      return new Verdict(null, false, "no Mbar keeps the best network safe on the tuning profile");
    }
    Scorecard own = judge.score(tuned.get(), data.test());
    Scorecard serving = judge.score(inService.get(), data.test());
    Optional<String> shortfall = own.shortfallAgainst(serving);

    Map<String, Double> scores = new TreeMap<>(own.toScores());
    scores.put("train_nominal_rmse_a", TrainingData.nominalGapA(spec, fit.model(), data.train()));
    scores.put("validation_nominal_rmse_a", fit.validationGapA());
    TrainingRecord training =
        new TrainingRecord(
            snapshot.getVersion(),
            snapshot.getHash(),
            data.train().size(),
            fit.learner().name(),
            fit.seed());
    return new Verdict(
        ModelRecords.describe(tuned.get(), spec)
            .setCreated(Instant.now())
            .setTraining(training)
            .setScores(scores),
        shortfall.isEmpty(),
        shortfall.orElse(
            Text.format(
                "closed-loop RMSE %.3g A (was %.3g), nominal gap on test trips %.3g A (was %.3g)",
                own.trackingRmseA(), serving.trackingRmseA(), own.testGapA(), serving.testGapA())));
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.tuning.MbarTuner;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.model.Lineup;
import io.fleetgov.schemas.internal.model.ModelRecords;
import io.fleetgov.schemas.internal.model.NumberedModel;
import io.fleetgov.trainer.internal.weka.Example;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One round of training, tuning and the offline gate. It knows no Kafka. */
public final class Trainer {
  /** A new network must bring the nominal gap on test trips below this share of its rivals'. */
  private static final double GAP_TO_BEAT = 0.95;

  /** A new Mbar that is not needed for safety must bring the closed-loop RMSE below this share. */
  private static final double TRACKING_TO_BEAT = 0.8;

  private final Plant plant;
  private final PlantSpec spec;
  private final NetworkSearch search;
  private final Judge judge;

  public Trainer(Plant plant, NetworkSearch search) {
    this.plant = plant;
    this.search = search;
    spec = plant.spec();
    judge = new Judge(plant);
  }

  /** Fits a new network. Asks for its rivals only when judging, as they may change meanwhile. */
  public Verdict challenge(
      Supplier<Lineup> rivals,
      DatasetFolder folder,
      DatasetSnapshot snapshot,
      BooleanSupplier cancelled) {
    TrainingData.Draw draw = TrainingData.Draw.DEFAULT;
    TrainingData data = TrainingData.load(spec, folder, snapshot, draw);
    NetworkSearch.Fit fit;
    try {
      fit = search.best(spec, data, cancelled);
    } catch (IllegalArgumentException e) {
      // Such as rows that all have the same target. More data may mend it.
      return new Verdict(null, false, "no network could be fitted: " + e.getMessage());
    }
    Optional<Model> tuned = tuner(folder, snapshot).tune(fit.model());
    if (tuned.isEmpty()) {
      return new Verdict(null, false, "no Mbar keeps the best network safe on the tuning profiles");
    }

    Lineup lineup = rivals.get();
    Scorecard own = judge.score(tuned.get(), data.test());
    Scorecard serving = judge.score(lineup.inService().model(), data.test());
    Optional<String> shortfall = own.lossAgainst(serving).or(() -> lackOfGain(own, lineup, data));
    Map<String, Double> scores = new TreeMap<>(own.toScores());
    scores.put("train_nominal_rmse_a", TrainingData.nominalGapA(spec, fit.model(), data.train()));
    scores.put("validation_nominal_rmse_a", fit.validationGapA());
    TrainingRecord training =
        fit.describe(data)
            .setDatasetVersion(snapshot.getVersion())
            .setDatasetHash(snapshot.getHash())
            .setSamplingSeed(draw.seed())
            .setMaxTrainRows(draw.maxTrainRows())
            .setMaxHeldOutRows(draw.maxHeldOutRows())
            .setTuningDatasetVersion(snapshot.getVersion())
            .setRowsSeen(DatasetFolder.rowsSeen(snapshot))
            .build();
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

  /** Keeps a model's network, and tunes its Mbar anew on a snapshot's recordings. */
  public Verdict retune(ModelRecord inService, DatasetFolder folder, DatasetSnapshot snapshot) {
    Model model = ModelRecords.toModel(inService, spec);
    MbarTuner tuner = tuner(folder, snapshot);
    Model tuned = tuner.tune(model).orElse(model);
    if (Arrays.equals(tuned.mbar(), model.mbar())) {
      return new Verdict(null, false, "tuning finds no other Mbar");
    }

    List<Example> test =
        TrainingData.load(spec, folder, snapshot, TrainingData.Draw.DEFAULT).test();
    Scorecard own = judge.score(tuned, test);
    Scorecard serving = judge.score(model, test);
    boolean safer = !tuner.holds(model);
    boolean gains = safer || own.trackingRmseA() < TRACKING_TO_BEAT * serving.trackingRmseA();
    Optional<String> shortfall =
        own.lossAgainst(serving)
            .or(() -> gains ? Optional.empty() : Optional.of("the new Mbar gains too little"));
    Map<String, Double> scores = new TreeMap<>(inService.getScores());
    scores.putAll(own.toScores());
    TrainingRecord origin = inService.getTraining();
    TrainingRecord training =
        TrainingRecord.newBuilder(origin)
            .setNetworkOf(
                origin.getNetworkOf() == 0 ? inService.getVersion() : origin.getNetworkOf())
            .setTuningDatasetVersion(snapshot.getVersion())
            .setRowsSeen(DatasetFolder.rowsSeen(snapshot))
            .build();
    return new Verdict(
        ModelRecords.describe(tuned, spec)
            .setCreated(Instant.now())
            .setTraining(training)
            .setScores(scores),
        shortfall.isEmpty(),
        shortfall.orElse(
            Text.format(
                "Mbar alone, %s (was %s%s), closed-loop RMSE %.3g A (was %.3g)",
                Arrays.toString(tuned.mbar()),
                Arrays.toString(model.mbar()),
                safer ? ", which violates on the tuning profiles" : "",
                own.trackingRmseA(),
                serving.trackingRmseA())));
  }

  private MbarTuner tuner(DatasetFolder folder, DatasetSnapshot snapshot) {
    return new MbarTuner(plant, TrainerProfiles.tuning(folder.recordings(snapshot)));
  }

  /** Candidates are rivals too, or near copies of one network would fill the shadow. */
  private Optional<String> lackOfGain(Scorecard own, Lineup lineup, TrainingData data) {
    for (NumberedModel rival : lineup.all()) {
      double rivalGapA = TrainingData.nominalGapA(spec, rival.model(), data.test());
      if (!(own.testGapA() < GAP_TO_BEAT * rivalGapA)) {
        return Optional.of(
            Text.format(
                "its nominal gap on test trips is %.3g A, against %.3g with %s",
                own.testGapA(), rivalGapA, Text.model(rival.version())));
      }
    }
    return Optional.empty();
  }
}

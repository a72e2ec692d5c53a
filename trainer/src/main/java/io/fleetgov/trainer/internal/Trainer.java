package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.Margins;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.internal.format.Columns;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One round of training, tuning and the offline gate. It knows no Kafka. */
public final class Trainer {
  /** A new network must bring the gap on test trips below this share of its rivals'. */
  private static final double GAP_TO_BEAT = 0.95;

  /** New bounds that are not needed for safety must bring the closed-loop RMSE below this share. */
  private static final double TRACKING_TO_BEAT = 0.8;

  private static final DrawnRows.Draw DRAW = DrawnRows.Draw.DEFAULT;

  private final Plant plant;
  private final PlantSpec spec;
  private final Recipe recipe;
  private final Budget budget;
  private final String symbol;

  /** {@code budget} is that of the fleet which the models are for. */
  public Trainer(Plant plant, Recipe recipe, Budget budget) {
    this.budget = budget;
    this.plant = plant;
    this.recipe = recipe;
    spec = plant.spec();
    symbol = recipe.tuning().symbol();
  }

  /** Fits a new network. Asks for its rivals again when judging, as they may change meanwhile. */
  public Verdict challenge(
      Supplier<Lineup> rivals,
      DatasetFolder folder,
      DatasetSnapshot snapshot,
      BooleanSupplier cancelled) {
    DrawnRows rows = DrawnRows.load(spec, folder, snapshot, DRAW);
    double[] margins = marginsFor(rows, rivals.get().inService().model());
    ProvingGround ground =
        new ProvingGround(
            plant, budget, rows, margins, folder.recordings(snapshot), recipe.tuning());
    NetworkSearch.Fit fit;
    try {
      fit = recipe.search().best(spec, ground.data, ground::validationGapA, cancelled);
    } catch (IllegalArgumentException e) {
      // Such as rows that all have the same target. More data may mend it.
      return new Verdict(null, false, "no network could be fitted: " + e.getMessage());
    }
    Optional<Model> tuned =
        ground.tuner.tune(
            fit.model().withMargins(margins).withBisectionSteps(recipe.bisectionSteps()));
    if (tuned.isEmpty()) {
      return new Verdict(
          null, false, "no " + symbol + " keeps the best network safe on the tuning profiles");
    }

    Lineup lineup = rivals.get();
    Scorecard own = ground.score(tuned.get());
    Scorecard serving = ground.score(lineup.inService().model());
    Optional<String> shortfall =
        own.lossAgainst(serving, spec).or(() -> lackOfGain(own, lineup, ground));
    Map<String, Double> scores = new TreeMap<>(own.scores());
    scores.put(
        "train_nominal_rmse_a", TrainingData.nominalGapA(spec, fit.model(), ground.data.train()));
    scores.put("validation_nominal_rmse_a", fit.validationGapA());
    TrainingRecord.Builder training =
        fit.describe(ground.data)
            .setDatasetVersion(snapshot.getVersion())
            .setDatasetHash(snapshot.getHash())
            .setLabelMargins(Columns.toList(margins))
            .setSamplingSeed(DRAW.seed())
            .setMaxTrainRows(DRAW.maxTrainRows())
            .setMaxHeldOutRows(DRAW.maxHeldOutRows());
    String gain =
        Text.format(
            "%s, %s on test trips %.3g %s (was %.3g)%s",
            tracking(own, serving),
            ground.gapName(),
            own.testGapA(),
            spec.commandUnit(),
            serving.testGapA(),
            margins.length == 0 ? "" : ", margins " + Arrays.toString(margins));
    return new Verdict(
        record(tuned.get(), training, snapshot, scores),
        shortfall.isEmpty(),
        shortfall.orElse(gain));
  }

  /** Keeps a model's network, and tunes its bounds and margins anew on a snapshot. */
  public Verdict retune(ModelRecord inService, DatasetFolder folder, DatasetSnapshot snapshot) {
    Model model = ModelRecords.toModel(inService, spec);
    DrawnRows rows = DrawnRows.load(spec, folder, snapshot, DRAW);
    double[] margins = marginsFor(rows, model);
    ProvingGround ground =
        new ProvingGround(
            plant, budget, rows, margins, folder.recordings(snapshot), recipe.tuning());
    boolean otherMargins = margins.length > 0 && !Arrays.equals(margins, Margins.of(plant, model));
    Model kept = otherMargins ? model.withMargins(margins) : model;
    Model tuned = ground.tuner.tune(kept.withBisectionSteps(recipe.bisectionSteps())).orElse(kept);
    boolean otherMethod = recipe.describes(tuned) && !recipe.describes(model);
    if (!otherMargins && !otherMethod && Arrays.equals(boundsOf(tuned), boundsOf(model))) {
      return new Verdict(null, false, "tuning finds no other " + symbol);
    }

    Scorecard own = ground.score(tuned);
    Scorecard serving = ground.score(kept);
    boolean safer = !ground.tuner.holds(kept);
    boolean gains =
        otherMethod || safer || own.trackingRmseA() < TRACKING_TO_BEAT * serving.trackingRmseA();
    Optional<String> shortfall =
        own.lossAgainst(serving, spec)
            .or(
                () ->
                    gains
                        ? Optional.empty()
                        : Optional.of("the new " + symbol + " gains too little"));
    String newMargins =
        Text.format(
            "margins %s (were %s)",
            Arrays.toString(margins),
            otherMargins ? Arrays.toString(Margins.of(plant, model)) : "");
    if (shortfall.isPresent() && otherMargins) {
      // Safety rests on the margins, so they must not wait for a better network or bound.
      Optional<String> fault = serving.lossAgainst(serving, spec);
      return new Verdict(
          revision(inService, kept, serving, snapshot),
          fault.isEmpty(),
          fault.orElse("only " + newMargins));
    }
    String gain =
        Text.format(
            "%s alone, %s (was %s %s%s), %s",
            symbol,
            Arrays.toString(boundsOf(tuned)),
            Tuning.of(model).symbol(),
            Arrays.toString(boundsOf(model)),
            safer ? ", which violates on the tuning profiles" : "",
            tracking(own, serving));
    return new Verdict(
        revision(inService, tuned, own, snapshot),
        shortfall.isEmpty(),
        shortfall.orElse(otherMargins ? gain + ", with " + newMargins : gain));
  }

  /** None unless the fleet is governed robustly. */
  private double[] marginsFor(DrawnRows rows, Model inService) {
    if (!rows.areRobust()) {
      return new double[0];
    }
    double[] tuned = MarginTuner.tune(spec, rows.all().toList(), Margins.of(plant, inService));
    // As a governor would cap them.
    return Margins.of(plant, inService.withMargins(tuned));
  }

  /** The record of a model that keeps another's network. */
  private ModelRecord.Builder revision(
      ModelRecord inService, Model model, Scorecard own, DatasetSnapshot snapshot) {
    Map<String, Double> scores = new TreeMap<>(inService.getScores());
    scores.keySet().removeAll(Judge.BUDGET_SCORES);
    scores.putAll(own.scores());
    TrainingRecord origin = inService.getTraining();
    TrainingRecord.Builder training =
        TrainingRecord.newBuilder(origin)
            .setNetworkOf(
                origin.getNetworkOf() == 0 ? inService.getVersion() : origin.getNetworkOf());
    return record(model, training, snapshot, scores);
  }

  private static double[] boundsOf(Model model) {
    return Tuning.of(model).bounds(model);
  }

  private String tracking(Scorecard own, Scorecard serving) {
    return Text.format(
        "closed-loop RMSE%s %.3g %s (was %.3g)",
        budget.isSet() ? " at a budget of " + budget.predictions() + ":" : "",
        own.trackingRmseA(),
        spec.commandUnit(),
        serving.trackingRmseA());
  }

  private ModelRecord.Builder record(
      Model model,
      TrainingRecord.Builder training,
      DatasetSnapshot tunedOn,
      Map<String, Double> scores) {
    return ModelRecords.describe(model, spec)
        .setCreated(Instant.now())
        .setTraining(
            training
                .setTuningDatasetVersion(tunedOn.getVersion())
                .setRowsSeen(DatasetFolder.rowsSeen(tunedOn))
                .build())
        .setScores(scores);
  }

  /**
   * Candidates are rivals too, or near copies of one network would fill the shadow. A model whose
   * margins no longer fit the fleet is none.
   */
  private Optional<String> lackOfGain(Scorecard own, Lineup lineup, ProvingGround ground) {
    for (NumberedModel rival : lineup.all()) {
      boolean outdated =
          ground.margins.length > 0
              && !MarginTuner.areNear(spec, ground.margins, Margins.of(plant, rival.model()));
      double rivalGapA = ground.testGapA(rival.model());
      if (!outdated && !(own.testGapA() < GAP_TO_BEAT * rivalGapA)) {
        return Optional.of(
            Text.format(
                "its %s on test trips is %.3g %s, against %.3g with %s",
                ground.gapName(),
                own.testGapA(),
                spec.commandUnit(),
                rivalGapA,
                Text.model(rival.version())));
      }
    }
    return Optional.empty();
  }
}

package io.fleetgov.trainer.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Split;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.CommandAudit;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Example;
import io.fleetgov.trainer.internal.weka.Learner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Training on the estimates of a disturbed, noisy nine-state fleet. */
class RobustTrainingTest {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final StateEstimation ROBUST = new StateEstimation(PLANT, true);

  /** Far wider than the errors call for. */
  private static final Model WIDE = Model.baseline(SPEC).withMargins(0.05, 5_000, 1_234);

  private static final Trainer TRAINER =
      new Trainer(
          PLANT,
          new Recipe(
              new NetworkSearch(
                  List.of(Learner.LEVENBERG_MARQUARDT), List.of(List.of(8)), List.of(1, 2)),
              Tuning.MBAR,
              0),
          Budget.NONE);

  @TempDir static Path root;
  private static DatasetFolder folder;
  private static DatasetSnapshot snapshot;
  private static List<DatasetRow> rows;
  private static ModelRecord trained;

  @BeforeAll
  static void trainOnThreeDrives() {
    rows =
        Stream.of(
                drive(1, 90, Split.TRAIN), drive(2, 20, Split.VALIDATION), drive(3, 20, Split.TEST))
            .flatMap(List::stream)
            .toList();
    folder = new DatasetFolder(root);
    snapshot =
        folder.write(
            1,
            new DatasetFolder.Contents(rows, List.of(), rows.size()),
            SPEC,
            new DatasetFolder.Progress("topic", List.of(), 0, rows.size()));
    Verdict verdict =
        TRAINER.challenge(
            () -> Lineup.of(1, new NumberedModel(1, WIDE)), folder, snapshot, () -> false);
    assertThat(verdict.candidate()).as(verdict.reason()).isNotNull();
    trained = verdict.candidate().setVersion(2).build();
  }

  @Test
  void marginsTunedFromTheErrorsKeepAnotherDriveOutOfSurge() {
    assertThat(trained.getMargins().get(0)).isBetween(0.02, 0.04);
    assertThat(trained.getMargins().get(1)).isBetween(1_200.0, 3_000.0);
    // Choke never binds, and so keeps the margin that it had.
    assertThat(trained.getMargins().get(2)).isEqualTo(1_234);

    RunSummary run = new RunSummary(loop(4, 60, ModelRecords.toModel(trained, SPEC)), each -> {});
    assertThat(run.peak(AirPathDynamics.SURGE)).isNegative();
    assertThat(1.9 - run.peak(AirPathDynamics.STARVATION)).isGreaterThan(1.88);
  }

  @Test
  void rowsAreLabelledAnewUnderTheNewMarginsAndThatCanBeRepeated() {
    DrawnRows drawn = new DrawnRows(rows, List.of(), List.of());
    List<Double> stored = rows.stream().map(row -> row.getLabelA() - row.getPreviousA()).toList();

    assertThat(drawn.labelled(PLANT, WIDE.margins()).train())
        .map(Example::target)
        .isEqualTo(stored);
    assertThat(drawn.labelled(PLANT, Columns.toArray(trained.getMargins())).train())
        .map(Example::target)
        .isNotEqualTo(stored);
    assertThat(Reproduction.givesSameNetwork(PLANT, trained, folder)).isTrue();
  }

  @Test
  void newMarginsDoNotWaitForANewNetwork() {
    ModelRecord outdated =
        ModelRecord.newBuilder(trained).setMargins(List.of(0.0, 0.0, 1_234.0)).build();

    Verdict verdict = TRAINER.retune(outdated, folder, snapshot);

    assertThat(verdict.winner()).as(verdict.reason()).isNotNull();
    ModelRecord revised = verdict.winner().setVersion(3).build();
    assertThat(revised.getMargins()).isEqualTo(trained.getMargins());
    assertThat(ModelRecords.haveSameNetwork(revised, trained)).isTrue();
  }

  @Test
  void marginsStayIfTheyAreNearOrTheErrorsAreFew() {
    double[] near = {trained.getMargins().get(0) + 0.004, trained.getMargins().get(1) - 400, 0};
    assertThat(MarginTuner.tune(SPEC, rows, near)).isEqualTo(near);
    assertThat(MarginTuner.tune(SPEC, rows.subList(0, 200), WIDE.margins()))
        .isEqualTo(WIDE.margins());
  }

  private static ClosedLoop loop(long seed, double durationS, Model model) {
    return new ClosedLoop(
        ROBUST,
        ROBUST.newGovernor(Governors::guarded, model),
        scenario(seed, durationS),
        durationS);
  }

  private static Scenario scenario(long seed, double durationS) {
    return new Scenario(
        Driving.STEPS.generate(seed, durationS, LoadFollowing.DEFAULT, new Interval(150, 290)),
        null,
        Climate.nominal(PLANT).disturbed(),
        seed);
  }

  private static List<DatasetRow> drive(long seed, double durationS, Split split) {
    Governor prg = ROBUST.newGovernor((plant, model) -> Governors.prg(plant), WIDE);
    ClosedLoop loop = new ClosedLoop(ROBUST, prg, scenario(seed, durationS), durationS);
    CommandAudit audit = new CommandAudit(ROBUST.governed());
    Estimator estimator = new Estimator(PLANT);
    List<DatasetRow> rows = new ArrayList<>();
    while (loop.advance()) {
      double previousA = loop.sample().previous()[0];
      estimator.update(
          loop.timeS(), IntStream.range(0, 4).mapToDouble(loop::measured).toArray(), previousA);
      if (previousA != loop.clampedDemand()) {
        int binding = audit.binding(loop.sample(), new double[] {loop.command()})[0];
        rows.add(
            DatasetRow.newBuilder()
                .setVehicleId("car")
                .setTripId("trip-" + seed)
                .setSequence(rows.size())
                .setSplit(split)
                .setTimeS(loop.timeS())
                .setState(IntStream.range(0, 4).mapToObj(i -> loop.sample().state(i)[0]).toList())
                .setPreviousA(previousA)
                .setDemandA(loop.clampedDemand())
                .setNominalA(previousA)
                .setLabelA(loop.command())
                .setBinding(binding < 0 ? "none" : SPEC.constraintNames().get(binding))
                .setEstimated(true)
                .setBias(estimator.bias())
                .setPredictionErrors(
                    IntStream.range(0, 3)
                        .mapToObj(estimator::predictionError)
                        .filter(Double::isFinite)
                        .toList())
                .build());
      }
    }
    return rows;
  }
}

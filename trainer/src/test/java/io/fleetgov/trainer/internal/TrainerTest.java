package io.fleetgov.trainer.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Split;
import io.fleetgov.avro.TrainingRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.trainer.internal.weka.Learner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainerTest {
  private static final Plant PLANT = new AirPathPlant();

  /** Both of the default learners, with fewer shapes and seeds. */
  private static final NetworkSearch SEARCH =
      new NetworkSearch(
          NetworkSearch.DEFAULT.learners(), List.of(List.of(6), List.of(6, 4)), List.of(1));

  private static final Trainer TRAINER =
      new Trainer(PLANT, new Recipe(SEARCH, Tuning.MBAR, 0), Budget.NONE);

  @TempDir static Path root;
  private static DatasetFolder folder;
  private static DatasetSnapshot snapshot;
  private static List<DatasetRow> rows;
  private static ModelRecord winner;

  @BeforeAll
  static void beatTheFactoryModel() {
    folder = new DatasetFolder(root);
    rows = new ArrayList<>(drive(1, 60, Split.TRAIN));
    rows.addAll(drive(2, 15, Split.VALIDATION));
    rows.addAll(drive(3, 15, Split.TEST));
    snapshot = write(1, List.of());
    Verdict verdict =
        TRAINER.challenge(
            () -> Lineup.of(1, numbered(FactoryModel.train(PLANT).setVersion(1).build())),
            folder,
            snapshot,
            () -> false);
    assertThat(verdict.winner()).as(verdict.reason()).isNotNull();
    winner = verdict.winner().setVersion(2).build();
  }

  @Test
  void aNetworkDoesNotBeatItselfEvenAsACandidate() {
    assertThat(winner.getScores().get("judging_mnn_rmse_a")).isLessThan(0.17);
    Model poor = Model.baseline(PLANT.spec()).withMbar(1, 1e4, 0);
    Lineup rivals = new Lineup(3, new NumberedModel(1, poor), null, 0, List.of(numbered(winner)));

    Verdict verdict = TRAINER.challenge(() -> rivals, folder, snapshot, () -> false);

    assertThat(verdict.winner()).isNull();
    assertThat(verdict.reason()).contains("test trips", "model 2");
  }

  @Test
  void underABudgetAModelIsChosenAndJudgedByItsCommands() {
    NetworkSearch two =
        new NetworkSearch(
            List.of(Learner.LEVENBERG_MARQUARDT), List.of(List.of(1), List.of(6)), List.of(1));
    Verdict verdict =
        new Trainer(PLANT, new Recipe(two, Tuning.MBAR, 0), Budget.USUAL)
            .challenge(() -> Lineup.baseline(PLANT.spec()), folder, snapshot, () -> false);

    assertThat(verdict.wins()).as(verdict.reason()).isTrue();
    assertThat(verdict.reason()).contains("at a budget of 2", "command gap on test trips");
    ModelRecord record = verdict.winner().setVersion(3).build();
    assertThat(ModelRecords.hiddenUnits(record)).containsExactly(6);
    assertThat(record.getScores()).containsKeys(Judge.BUDGET_SCORES.toArray(String[]::new));
    assertThat(record.getScores().get("judging_bounded_rmse_a")).isLessThan(0.03);
    double[] mbar = ModelRecords.toModel(record, PLANT.spec()).mbar();
    assertThat(FastGovernors.boundedMbar(PLANT, mbar))
        .as("the Mbar that is in effect")
        .isEqualTo(mbar);
    assertThat(Reproduction.givesSameNetwork(PLANT, record, folder)).isTrue();
  }

  @Test
  void theRecordAloneGivesTheSameWeightsAgain() {
    assertThat(winner.getTraining().getDatasetHash()).isEqualTo(snapshot.getHash());
    assertThat((long) winner.getTraining().getRows()).isEqualTo(snapshot.getTrainRows());
    assertThat(Reproduction.givesSameNetwork(PLANT, winner, folder)).isTrue();

    assertThat(
            Reproduction.givesSameNetwork(
                PLANT, trainedWith(training -> training.setSeed(99)), folder))
        .isFalse();
    assertThat(
            Reproduction.givesSameNetwork(
                PLANT, trainedWith(training -> training.setMaxTrainRows(900)), folder))
        .isFalse();
    assertThatThrownBy(
            () ->
                Reproduction.givesSameNetwork(
                    PLANT, trainedWith(training -> training.setDatasetHash("other")), folder))
        .hasMessageContaining("lacks the dataset version 1");
  }

  @Test
  void retuningChangesMbarAloneAndHoldsOnTheFleetsRecordings() {
    assertThat(TRAINER.retune(winner, folder, snapshot).reason()).contains("no other Mbar");
    DemandProfile drops = Profiles.ofLevels(1, 300, 125, 300, 300, 200);
    List<Double> timesS = IntStream.rangeClosed(0, 500).mapToObj(i -> i / 100.0).toList();
    DemandRecording recording =
        new DemandRecording(
            1, "car", "trip", 0L, 0L, timesS, timesS.stream().map(drops::demandAt).toList());
    assertThat(violations(winner, drops)).isPositive();

    List<Double> overCautious = List.of(1e-3, 200.0, 0.0);
    Verdict verdict =
        TRAINER.retune(
            ModelRecord.newBuilder(winner).setMbar(overCautious).build(),
            folder,
            write(2, List.of(recording)));

    assertThat(verdict.winner()).as(verdict.reason()).isNotNull();
    ModelRecord retuned = verdict.winner().setVersion(3).build();
    assertThat(violations(retuned, drops)).isZero();
    assertThat(ModelRecords.haveSameNetwork(retuned, winner)).isTrue();
    TrainingRecord training = retuned.getTraining();
    assertThat(
            List.of(
                training.getNetworkOf(),
                training.getDatasetVersion(),
                training.getTuningDatasetVersion()))
        .containsExactly(2L, 1L, 2L);
  }

  @Test
  void aRecordingWhoseClockJumpsIsNotTunedOn() {
    for (List<Double> timesS :
        List.of(
            List.of(-9.2e18, 0.01, 0.02),
            List.of(-1e11, 1e-9, 2e-9),
            List.of(-1e308, 0.0, 1e308))) {
      DemandRecording recording =
          new DemandRecording(1, "car", "trip", 0L, 0L, timesS, List.of(125.0, 300.0, 125.0));

      assertThat(TrainerProfiles.tuning(PLANT, List.of(recording))).hasSize(1);
    }
  }

  @Test
  void aRecipeChoosesTheApproximatorTheTuningAndTheSolver() {
    NetworkSearch process =
        new NetworkSearch(List.of(Learner.GAUSSIAN_PROCESS), List.of(), List.of(1));
    Verdict verdict =
        new Trainer(PLANT, new Recipe(process, Tuning.RBAR, 12), Budget.NONE)
            .challenge(() -> Lineup.baseline(PLANT.spec()), folder, snapshot, () -> false);

    assertThat(verdict.winner()).as(verdict.reason()).isNotNull();
    ModelRecord model = verdict.winner().setVersion(2).build();
    assertThat(model.getLayers()).isEmpty();
    assertThat(model.getGpPoints()).hasSize(400);
    assertThat(model.getMbar()).isEmpty();
    assertThat(model.getRbar().get(1)).isPositive();
    assertThat(model.getBisectionSteps()).isEqualTo(12);
    assertThat(Reproduction.givesSameNetwork(PLANT, model, folder)).isTrue();
  }

  @Test
  void theModelInServiceIsTunedAnewForAnotherTuning() {
    Verdict verdict =
        new Trainer(PLANT, new Recipe(NetworkSearch.DEFAULT, Tuning.RBAR, 0), Budget.NONE)
            .retune(winner, folder, snapshot);

    assertThat(verdict.winner()).as(verdict.reason()).isNotNull();
    assertThat(verdict.winner().getRbar()).hasSize(3);
    assertThat(verdict.reason()).startsWith("Rbar alone");
  }

  private static int violations(ModelRecord model, DemandProfile profile) {
    return new RunSummary(PLANT, Governors.mnn(PLANT, numbered(model).model()), profile)
        .violations();
  }

  private static ModelRecord trainedWith(UnaryOperator<TrainingRecord.Builder> change) {
    return ModelRecord.newBuilder(winner)
        .setTraining(change.apply(TrainingRecord.newBuilder(winner.getTraining())).build())
        .build();
  }

  private static NumberedModel numbered(ModelRecord record) {
    return new NumberedModel(record.getVersion(), ModelRecords.toModel(record, PLANT.spec()));
  }

  private static DatasetSnapshot write(long version, List<DemandRecording> recordings) {
    return folder.write(
        version,
        new DatasetFolder.Contents(rows, recordings, rows.size()),
        PLANT.spec(),
        new DatasetFolder.Progress("topic", List.of(), 0, rows.size()));
  }

  private static List<DatasetRow> drive(long seed, double durationS, Split split) {
    DemandProfile steps =
        Driving.STEPS.generate(seed, durationS, LoadFollowing.DEFAULT, PLANT.spec().window());
    ClosedLoop loop = new ClosedLoop(PLANT, Governors.prg(PLANT), steps);
    List<DatasetRow> rows = new ArrayList<>();
    double[] state = new double[4];
    while (loop.advance()) {
      double previousA = loop.sample().previous()[0];
      if (previousA != loop.clampedDemand()) {
        loop.sample().copyState(0, state);
        rows.add(
            new DatasetRow(
                1,
                "car",
                "trip-" + seed,
                (long) rows.size(),
                split,
                loop.timeS(),
                Columns.toList(state),
                previousA,
                loop.clampedDemand(),
                previousA,
                loop.command(),
                "unknown",
                0L,
                false,
                0.0,
                List.of()));
      }
    }
    return rows;
  }
}

package io.fleetgov.trainer.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Split;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.model.ModelRecords;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainerTest {
  private static final Plant PLANT = new AirPathPlant();

  @Test
  void aRetrainedModelBeatsTheFactorysButNotItself(@TempDir Path root) {
    DatasetFolder folder = new DatasetFolder(root);
    List<DatasetRow> rows = new ArrayList<>(drive(1, 60, Split.TRAIN));
    rows.addAll(drive(2, 15, Split.VALIDATION));
    rows.addAll(drive(3, 15, Split.TEST));
    DatasetSnapshot snapshot =
        folder.append(null, rows, PLANT.spec(), new DatasetFolder.Progress("topic", List.of(), 0));
    Trainer trainer = new Trainer(PLANT, NetworkSearch.DEFAULT);
    Model factory =
        ModelRecords.toModel(FactoryModel.train(PLANT).setVersion(1).build(), PLANT.spec());

    Verdict first = trainer.challenge(() -> factory, folder, snapshot, () -> false);

    assertThat(first.winner()).as(first.reason()).isNotNull();
    ModelRecord winner = first.winner().setVersion(2).build();
    assertThat(winner.getTraining().getDatasetHash()).isEqualTo(snapshot.getHash());
    assertThat((long) winner.getTraining().getRows()).isEqualTo(snapshot.getTrainRows());
    assertThat(winner.getScores().get("judging_mnn_rmse_a")).isLessThan(0.17);

    Verdict second =
        trainer.challenge(
            () -> ModelRecords.toModel(winner, PLANT.spec()), folder, snapshot, () -> false);

    assertThat(second.winner()).isNull();
    assertThat(second.reason()).contains("closed-loop RMSE");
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
                loop.command()));
      }
    }
    return rows;
  }
}

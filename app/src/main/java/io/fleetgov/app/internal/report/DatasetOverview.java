package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DatasetSegment;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Stratum;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The versions in a dataset folder, and the make-up of the latest. */
public final class DatasetOverview {
  private DatasetOverview() {}

  public static Figures of(DatasetFolder folder, PlantSpec plant) {
    DatasetSnapshot latest = folder.requireLatest(plant);
    Map<Stratum, Long> strata = new TreeMap<>(Stratum.ORDER);
    folder.forEachRow(
        latest,
        row -> {
          if (row.getSplit() == Split.TRAIN) {
            strata.merge(Stratum.of(row, plant.window()), 1L, Long::sum);
          }
        });
    Set<Long> pinned = folder.pins().versions();
    return new Figures()
        .with("version", latest.getVersion())
        .with("rows", DatasetFolder.rows(latest))
        .with("max_rows", latest.getMaxRows())
        .with(
            "recordings", latest.getRecordings().stream().mapToLong(DatasetSegment::getRows).sum())
        .withRows(
            "versions",
            folder.versions().stream()
                .map(folder::snapshot)
                .flatMap(Optional::stream)
                .map(
                    snapshot ->
                        describe(snapshot).with("pinned", pinned.contains(snapshot.getVersion())))
                .toList())
        .withRows(
            "training_strata",
            strata.entrySet().stream()
                .map(count -> describe(count.getKey(), plant).with("rows", count.getValue()))
                .toList());
  }

  private static Figures describe(DatasetSnapshot snapshot) {
    return new Figures()
        .with("version", snapshot.getVersion())
        .with("created", snapshot.getCreated())
        .with("train_rows", snapshot.getTrainRows())
        .with("validation_rows", snapshot.getValidationRows())
        .with("test_rows", snapshot.getTestRows())
        .with("rows_seen", DatasetFolder.rowsSeen(snapshot));
  }

  private static Figures describe(Stratum stratum, PlantSpec plant) {
    return Comparisons.region(stratum.band(), stratum.rising(), plant)
        .with("binding", stratum.binding());
  }
}

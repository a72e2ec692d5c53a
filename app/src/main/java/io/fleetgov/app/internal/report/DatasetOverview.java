package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetComposition;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Stratum;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The versions in a dataset folder, and the make-up of the latest. */
public final class DatasetOverview {
  private DatasetOverview() {}

  public static Figures of(DatasetFolder folder, PlantSpec plant) {
    DatasetSnapshot latest = folder.requireLatest(plant);
    DatasetComposition composition = DatasetComposition.of(folder, latest, plant.window());
    Set<Long> pinned = folder.pins().versions();
    return new Figures()
        .with("version", latest.getVersion())
        .with("rows", DatasetFolder.rows(latest))
        .with("max_rows", latest.getMaxRows())
        .with("recordings", composition.recordings())
        .withRows(
            "versions",
            folder.versions().stream()
                .map(folder::snapshot)
                .flatMap(Optional::stream)
                .map(
                    snapshot ->
                        describe(snapshot).with("pinned", pinned.contains(snapshot.getVersion())))
                .toList())
        .withRows("training_strata", describe(composition.trainingRows(), plant));
  }

  public static Figures describe(DatasetSnapshot snapshot) {
    return new Figures()
        .with("version", snapshot.getVersion())
        .with("created", snapshot.getCreated())
        .with("train_rows", snapshot.getTrainRows())
        .with("validation_rows", snapshot.getValidationRows())
        .with("test_rows", snapshot.getTestRows())
        .with("rows_seen", DatasetFolder.rowsSeen(snapshot));
  }

  public static List<Figures> describe(Map<Stratum, Long> rowsByStratum, PlantSpec plant) {
    List<Figures> strata = new ArrayList<>();
    rowsByStratum.forEach(
        (stratum, rows) ->
            strata.add(
                Comparisons.region(stratum.band(), stratum.rising(), plant)
                    .with("binding", stratum.binding())
                    .with("rows", rows)));
    return strata;
  }
}

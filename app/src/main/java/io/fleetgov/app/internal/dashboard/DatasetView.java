package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.DatasetOverview;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Stratum;
import io.fleetgov.fleet.internal.summary.WindowBands;
import io.fleetgov.trainer.internal.Schedule;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The figures of the dataset's page, from the announcements of its versions. */
final class DatasetView {
  private static final int MAX_POINTS = 240;

  private final PlantSpec plant;

  /** Every {@link #stride}th version, and the latest. */
  private final NavigableMap<Long, Figures> growth = new TreeMap<>();

  private long stride = 1;
  private @Nullable DatasetSnapshot latest;

  DatasetView(PlantSpec plant) {
    this.plant = plant;
  }

  void add(DatasetSnapshot snapshot) {
    long version = snapshot.getVersion();
    if (!plant.isNamedBy(snapshot.getPlantId(), snapshot.getPlantHash())) {
      return;
    } else if (latest != null && version < latest.getVersion()) {
      // The dataset was started afresh.
      growth.clear();
      stride = 1;
    }
    latest = snapshot;
    stride *= growth.size() > MAX_POINTS ? 2 : 1;
    growth.keySet().removeIf(earlier -> earlier % stride != 0);
    growth.put(version, DatasetOverview.describe(snapshot));
  }

  Figures figures() {
    Figures figures = new Figures().withRows("growth", List.copyOf(growth.values()));
    if (latest == null) {
      return figures;
    }
    Map<Stratum, Long> strata = new TreeMap<>(Stratum.ORDER);
    latest
        .getTrainingStrata()
        .forEach(
            each ->
                strata.put(
                    new Stratum(each.getBand(), each.getRising(), each.getBinding()),
                    each.getRows()));
    return figures
        .withAll(DatasetOverview.describe(latest))
        .with("rows", DatasetFolder.rows(latest))
        .with("max_rows", latest.getMaxRows())
        .with("trainable", Schedule.isTrainable(latest))
        .with("training_needs", Schedule.TRAINABLE)
        .withRows(
            "bands",
            IntStream.range(0, WindowBands.COUNT)
                .mapToObj(band -> WindowBands.rangeOf(band, plant.window()))
                .map(range -> new Figures().with("from_a", range.min()).with("to_a", range.max()))
                .toList())
        .withRows("training_strata", DatasetOverview.describe(strata, plant));
  }
}

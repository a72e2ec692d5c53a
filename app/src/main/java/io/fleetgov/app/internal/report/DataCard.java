package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Stratum;
import io.fleetgov.dataset.internal.export.ExportColumn;
import io.fleetgov.logs.internal.files.StateSource;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Describes exported rows, for whoever gets the file without the dataset. */
public final class DataCard {
  private static final int FORMAT_VERSION = 1;

  private final Plant plant;
  private final PlantSpec spec;
  private final List<ExportColumn> columns;
  private final List<DoubleSummaryStatistics> ranges;
  private final Map<String, Long> rowsByVehicle = new TreeMap<>();
  private final Map<String, Set<String>> tripsByVehicle = new HashMap<>();
  private final Map<Split, Long> rowsBySplit = new EnumMap<>(Split.class);
  private final Map<Stratum, Long> rowsByStratum = new TreeMap<>(Stratum.ORDER);
  private long rows;
  private long robustRows;
  private long estimatedIntegrators;

  public DataCard(Plant plant, List<ExportColumn> columns) {
    this.plant = plant;
    this.columns = columns;
    spec = plant.spec();
    ranges = columns.stream().map(column -> new DoubleSummaryStatistics()).toList();
  }

  public void add(DatasetRow row) {
    rows++;
    robustRows += row.getEstimated() ? 1 : 0;
    estimatedIntegrators += row.getTripId().contains(StateSource.ESTIMATED_TRIP) ? 1 : 0;
    rowsByVehicle.merge(row.getVehicleId(), 1L, Long::sum);
    tripsByVehicle.computeIfAbsent(row.getVehicleId(), id -> new HashSet<>()).add(row.getTripId());
    rowsBySplit.merge(row.getSplit(), 1L, Long::sum);
    rowsByStratum.merge(Stratum.of(row, spec.window()), 1L, Long::sum);
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).value().apply(row) instanceof Number number
          && !Double.isNaN(number.doubleValue())) {
        ranges.get(i).accept(number.doubleValue());
      }
    }
  }

  public long rows() {
    return rows;
  }

  /** {@code file} says which file the rows went to, and how. */
  public Figures toFigures(Figures file, DatasetSnapshot snapshot) {
    Figures splits = new Figures();
    Arrays.stream(Split.values())
        .forEach(
            split ->
                splits.with(
                    ExportColumn.nameOf(split), rowsBySplit.getOrDefault(split, 0L).longValue()));
    return new Figures()
        .with("format_version", FORMAT_VERSION)
        .withAll(file)
        .with(
            "dataset",
            new Figures()
                .with("version", snapshot.getVersion())
                .with("hash", snapshot.getHash())
                .with("created", snapshot.getCreated())
                .with("max_rows", snapshot.getMaxRows())
                .with("rows_seen", DatasetFolder.rowsSeen(snapshot))
                .with("labels_topic_id", snapshot.getLabelsTopicId())
                .withValues("next_offsets", snapshot.getNextOffsets()))
        .with("labeller", labeller())
        .withRows("columns", IntStream.range(0, columns.size()).mapToObj(this::column).toList())
        .with(
            "coverage",
            new Figures()
                .with(
                    "sampling",
                    "Only samples whose demand differs from their previous command. Past the cap, training rows are balanced over strata, and the others drawn with no regard to their values.")
                .with("rows_by_split", splits)
                .with("rows_with_estimated_integrator", estimatedIntegrators)
                .withRows("strata", DatasetOverview.describe(rowsByStratum, spec)))
        .withRows(
            "vehicles",
            rowsByVehicle.entrySet().stream()
                .map(
                    vehicle ->
                        new Figures()
                            .with("vehicle_id", vehicle.getKey())
                            .with(
                                "trips",
                                tripsByVehicle.getOrDefault(vehicle.getKey(), Set.of()).size())
                            .with("rows", vehicle.getValue().longValue()))
                .toList());
  }

  private Figures labeller() {
    Figures parameters = new Figures();
    PlantTraits.of(plant).parameters().forEach(parameters::withObject);
    return new Figures()
        .with("method", "model-labelled by the PRG")
        .with("bisection_steps", PrgSearch.PAPER_ITERATIONS)
        .with("step_s", spec.stepS())
        .with("horizon_steps", spec.horizonSteps())
        .with("window_min_a", spec.window().min())
        .with("window_max_a", spec.window().max())
        .with("rows_labelled_with_margins", robustRows)
        .with("plant_id", spec.id())
        .with("plant_hash", spec.parameterHash())
        .withRows(
            "constraints",
            spec.constraints().stream()
                .map(
                    constraint ->
                        new Figures()
                            .with("name", constraint.name())
                            .with("steady_margin", constraint.steadyMargin()))
                .toList())
        .with("parameters", parameters);
  }

  private Figures column(int index) {
    ExportColumn column = columns.get(index);
    return new Figures()
        .with("name", column.name())
        .with("type", column.type().name().toLowerCase(Locale.ROOT))
        .with("unit", column.unit())
        .with("min", ranges.get(index).getMin())
        .with("max", ranges.get(index).getMax())
        .with("meaning", column.meaning());
  }
}

package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.export.ExportColumn;
import io.fleetgov.dataset.internal.export.ExportSummary;
import java.util.Arrays;
import java.util.Locale;

/** Describes exported rows, for whoever gets the file without the dataset. */
public final class DataCard {
  private static final int FORMAT_VERSION = 1;

  private final Plant plant;
  private final PlantSpec spec;
  private final ExportSummary summary;

  public DataCard(Plant plant, ExportSummary summary) {
    this.plant = plant;
    this.summary = summary;
    spec = plant.spec();
  }

  /** {@code file} says which file the rows went to, and how. */
  public Figures toFigures(Figures file, DatasetSnapshot snapshot) {
    Figures splits = new Figures();
    Arrays.stream(Split.values())
        .forEach(split -> splits.with(ExportColumn.nameOf(split), summary.rowsIn(split)));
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
        .withRows("columns", summary.columns().stream().map(DataCard::column).toList())
        .with(
            "coverage",
            new Figures()
                .with(
                    "sampling",
                    "Only samples whose demand differs from their previous command. Past the cap, training rows are balanced over strata, and the others drawn with no regard to their values.")
                .with("rows_by_split", splits)
                .with("rows_with_estimated_integrator", summary.rowsWithEstimatedState())
                .withRows("strata", DatasetOverview.describe(summary.rowsByStratum(), spec)))
        .withRows(
            "vehicles",
            summary.vehicles().stream()
                .map(
                    vehicle ->
                        new Figures()
                            .with("vehicle_id", vehicle.vehicleId())
                            .with("trips", vehicle.trips())
                            .with("rows", vehicle.rows()))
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
        .with("rows_labelled_with_margins", summary.rowsWithMargins())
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

  private static Figures column(ExportSummary.ColumnRange range) {
    ExportColumn column = range.column();
    return new Figures()
        .with("name", column.name())
        .with("type", column.type().name().toLowerCase(Locale.ROOT))
        .with("unit", column.unit())
        .with("min", range.min())
        .with("max", range.max())
        .with("meaning", column.meaning());
  }
}

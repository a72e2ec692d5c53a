package io.fleetgov.app.internal.report;

import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.logs.internal.files.FileKind;
import io.fleetgov.logs.internal.files.FileSummary;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.logs.internal.files.TelemetryLog;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.logs.internal.table.Unit;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** What was understood of a profile or a log. */
public final class FileOverview {
  private FileOverview() {}

  public static Figures of(Table table) {
    Figures ofKind = new Figures();
    FileSummary summary;
    if (FileKind.isLog(table)) {
      TelemetryLog log = new TelemetryLog(table);
      summary = log.read(sample -> {});
      ofKind.with("state_source", log.stateSource().word());
    } else {
      summary =
          new ProfileFile(table, LoadFollowing.DEFAULT, table.options().plant().spec().window())
              .summary();
    }
    Figures figures = new Figures().with("kind", summary.kind().name().toLowerCase(Locale.ROOT));
    table.form().forEach(figures::with);
    return figures
        .with("rows", summary.rows())
        .with("bad_rows", summary.badRows())
        .with("duration_s", summary.durationS())
        .withNumbers(summary.details())
        .withAll(ofKind)
        .withRows(
            "columns",
            summary.columns().entrySet().stream()
                .map(
                    read ->
                        describe(read.getKey(), read.getValue())
                            .with("samples", table.treatment(read.getKey())))
                .toList())
        .withLines("unused_columns", table.otherHeadings(List.copyOf(summary.columns().keySet())))
        .withLines("warnings", summary.warnings());
  }

  private static Figures describe(Column column, DoubleSummaryStatistics range) {
    List<Unit> units = column.role().units();
    Unit unit = column.unit();
    String text = column.role() == Role.VEHICLE ? "text" : "date or clock";
    Figures figures =
        new Figures()
            .with("role", column.role().key())
            .with("heading", column.heading())
            .with("unit", unit == null ? text : unit.symbol())
            .with("min", range.getMin())
            .with("max", range.getMax());
    return units.isEmpty()
        ? figures.withNothing("range_unit")
        : figures.with("range_unit", (unit == Unit.AS_NAMED ? unit : units.get(0)).symbol());
  }
}

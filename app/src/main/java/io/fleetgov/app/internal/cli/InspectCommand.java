package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.producers.internal.files.FileKind;
import io.fleetgov.producers.internal.files.FileSummary;
import io.fleetgov.producers.internal.files.ProfileFile;
import io.fleetgov.producers.internal.files.TelemetryLog;
import io.fleetgov.producers.internal.table.Column;
import io.fleetgov.producers.internal.table.Role;
import io.fleetgov.producers.internal.table.Table;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Show what is read from a profile or a log, and how.")
final class InspectCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "A profile or a telemetry log.")
  Path file;

  @Mixin TableOptions tableOptions;
  @Mixin PlantOptions chosen;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Table table = tableOptions.open(file, chosen.spec());
    FileSummary summary =
        FileKind.isLog(table)
            ? new TelemetryLog(table).read(sample -> {})
            : new ProfileFile(table, LoadFollowing.DEFAULT, chosen.spec().window()).summary();
    Figures figures =
        new Figures()
            .with("kind", summary.kind().name().toLowerCase(Locale.ROOT))
            .with("encoding", table.charset().name())
            .with("separator", table.separator().name().toLowerCase(Locale.ROOT))
            .with("rows", summary.rows())
            .with("bad_rows", summary.badRows())
            .with("duration_s", summary.durationS())
            .withNumbers(summary.details());
    output.print(
        figures
            .withRows("columns", summary.columns().stream().map(InspectCommand::describe).toList())
            .withLines("unused_columns", table.otherHeadings(summary.columns()))
            .withLines("warnings", summary.warnings()));
  }

  private static Figures describe(Column column) {
    String text = column.role() == Role.TIME ? "date or clock" : "text";
    return new Figures()
        .with("role", column.role().flagName())
        .with("heading", column.heading())
        .with("unit", column.unit() == null ? text : column.unit().symbol());
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FileOverview;
import io.fleetgov.logs.internal.files.MappingFile;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Show how a log or a demand profile is understood.",
    footer = "fleetgov inspect log.csv")
final class InspectCommand implements Runnable {
  @Parameters(
      paramLabel = "FILE",
      description = "A profile or a telemetry log; - is standard input.")
  Path file;

  @Option(
      names = "--save-mapping",
      paramLabel = "FILE",
      description = "If the file can be read, keep the flags that it was read with, for --mapping.")
  @Nullable Path savedMapping;

  @Mixin TableOptions tableOptions;
  @Mixin PlantOptions chosen;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Figures overview;
    try (Table table = tableOptions.open(file, chosen.plant())) {
      overview = FileOverview.of(table);
    }
    if (savedMapping != null) {
      OfflineOptions.requireApart(savedMapping, file);
      MappingFile.write(savedMapping, tableOptions.settings(chosen.plant()));
    }
    output.print(overview);
  }
}

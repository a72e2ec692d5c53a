package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.report.DatasetOverview;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "dataset",
    description = "See what has been collected, export it, or add a log.",
    footer = "fleetgov dataset list",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DatasetCommand.ListVersions.class,
      DatasetExportCommand.class,
      DatasetImportCommand.class
    })
final class DatasetCommand {
  @Command(
      name = "list",
      description = "Show the dataset's versions, and what the latest covers.",
      footer = "fleetgov dataset list")
  static final class ListVersions implements Runnable {
    @Option(names = "--data-dir", paramLabel = "DIR", description = "The same folder as collect's.")
    Path dataDir = Path.of(DataFolder.DEFAULT);

    @Mixin PlantOptions chosen;
    @Mixin ConfigOptions config;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      output.print(DatasetOverview.of(new DataFolder(dataDir).dataset(), chosen.spec()));
    }
  }
}

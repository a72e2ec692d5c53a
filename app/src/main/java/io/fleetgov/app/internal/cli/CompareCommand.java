package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.ComparisonReport;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.logs.internal.files.LogDrives;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.compare.LogComparison;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Say whether the governor would have done better than a log's vehicles did.",
    footer = "fleetgov compare log.csv --parameters stack.txt --html verdict.html")
final class CompareCommand implements Runnable {
  @Parameters(paramLabel = "LOG", description = "The telemetry log; - is standard input.")
  Path file;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model file. With none, the governor has no network.")
  @Nullable Path modelFile;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a page, with the worst moments.")
  @Nullable Path html;

  @Mixin PlantOptions chosen;
  @Mixin TableOptions table;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Plant plant = chosen.plant();
    if (plant.uncertainty().isEmpty()) {
      throw new BadInputException(
          "the plant states no uncertainty, which the estimator and the robust governor need");
    }
    Path page = html;
    if (page != null) {
      Stream.concat(
              Stream.of(file, modelFile, table.mapping, chosen.parameters), chosen.jars.stream())
          .filter(Objects::nonNull)
          .forEach(input -> OfflineOptions.requireApart(page, input));
    }
    Model model = ModelRecords.readFileOrBaseline(modelFile, plant.spec()).model();
    LogComparison.prepare(plant);
    LogDrives log = read(plant);
    LogComparison comparison =
        table
            .bars()
            .during(
                "comparing",
                done -> new LogComparison(plant, model, log.sensors, log.drives(), done));
    ComparisonReport report = new ComparisonReport(plant, log, comparison);
    if (page != null) {
      report.writeHtml(page);
    }
    output.printVerdict(report.verdict(), report.figures(), report.brief());
  }

  private LogDrives read(Plant plant) {
    try (Table opened = table.open(file, plant)) {
      return new LogDrives(opened);
    }
  }
}

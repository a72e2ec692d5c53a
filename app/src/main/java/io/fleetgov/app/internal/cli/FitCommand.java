package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.FitReport;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.logs.internal.files.CompressorTable;
import io.fleetgov.logs.internal.files.LogDrives;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.plantfit.Draft;
import io.fleetgov.trainer.internal.plantfit.FitData;
import io.fleetgov.trainer.internal.plantfit.LogFit;
import io.fleetgov.trainer.internal.plantfit.MapFit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Make a parameter file for your stack, from its logs and its compressor's map.",
    footer = "fleetgov fit log.csv --out stack.txt")
final class FitCommand implements Runnable {
  @Parameters(
      paramLabel = "LOG",
      arity = "0..*",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Telemetry logs of one kind of stack, with the same sensors.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description = "What you know of the stack already. The fit starts from it.")
  @Nullable Path parameters;

  @Option(
      names = "--compressor-map",
      paramLabel = "FILE",
      description =
          "A supplier's table of speed, flow and pressure ratio. Its plot is written beside --out.")
  @Nullable Path mapFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The parameter file to write.")
  Path out;

  @Mixin TableOptions table;
  @Mixin OutputOptions output;

  private final FitReport report = new FitReport();

  @Override
  public void run() {
    if (files.isEmpty() && mapFile == null) {
      throw new BadInputException("give a log, a --compressor-map, or both");
    }
    Path plot =
        out.resolveSibling(
            String.valueOf(out.getFileName()).replaceFirst("(?<=.)\\.\\w+$", "") + "-map.html");
    Stream.concat(files.stream(), Stream.of(parameters, mapFile, table.mapping))
        .filter(Objects::nonNull)
        .forEach(
            input ->
                Stream.of(out, plot)
                    .forEach(written -> OfflineOptions.requireApart(written, input)));
    Draft draft = draft();
    MapFit map = mapFile == null ? null : fitMap(mapFile, draft);
    if (map != null) {
      // Before the plant is checked, since the plot may show why it is refused.
      FitReport.writePlot(plot, map, draft);
    }
    Plant plant = start(draft, map == null ? "" : " with the map that " + plot + " shows");
    if (!files.isEmpty()) {
      plant = fitLogs(draft, plant);
    }
    if (map != null) {
      map.checkReach(plant);
      report.add(map, plot);
    }
    ParameterFile.write(out, plant);
    report.finish(draft, plant, out);
    output.printVerdict(report.verdict(), report.figures(), report.figures());
  }

  private Draft draft() {
    try {
      return new Draft(parameters == null ? Map.of() : ParameterFile.readChanges(parameters));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(parameters + ": " + e.getMessage(), e);
    }
  }

  private MapFit fitMap(Path file, Draft draft) {
    // No plant has a say in how a map is read.
    try (Table opened = table.openMap(file, new AirPathPlant())) {
      CompressorTable points = new CompressorTable(opened);
      report.warn(file, points.warnings());
      try {
        return new MapFit(draft, points.points());
      } catch (IllegalArgumentException e) {
        throw opened.error(String.valueOf(e.getMessage()));
      }
    }
  }

  private static Plant start(Draft draft, String withMap) {
    try {
      return new AirPathPlant(draft.values());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "the plant to start from is refused"
              + withMap
              + ", so change its --parameters: "
              + e.getMessage(),
          e);
    }
  }

  private Plant fitLogs(Draft draft, Plant start) {
    List<FitData.Log> logs = new ArrayList<>();
    for (Path file : files) {
      try (Table opened = table.open(file, start)) {
        LogDrives log = new LogDrives(opened);
        if (!logs.isEmpty() && !log.sensors.names().equals(logs.get(0).sensors().names())) {
          throw opened.error(
              "its sensors are "
                  + log.sensors.names()
                  + ", but the first log's are "
                  + logs.get(0).sensors().names()
                  + "; fit them in turn, and give the first result as --parameters");
        }
        report.warn(file, log.warnings());
        logs.add(new FitData.Log(log.sensors, log.drives()));
      }
    }
    LogFit fit = table.bars().during("fitting", done -> new LogFit(draft, start, logs, done));
    report.add(fit);
    return fit.fitted;
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.offline.LogEvaluation;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.producers.internal.files.TelemetryLog;
import io.fleetgov.schemas.internal.model.InService;
import io.fleetgov.schemas.internal.model.ModelRecords;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Govern and label a telemetry log in shadow, with no Kafka.")
final class EvaluateCommand implements Runnable {
  @Parameters(paramLabel = "LOG", description = "The telemetry log.")
  Path file;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model file. With none, the nominal is the previous command.")
  @Nullable Path modelFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The CSV file to write.")
  Path out;

  @Mixin TableOptions table;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Plant plant = new AirPathPlant();
    InService model = ModelRecords.readFileOrBaseline(modelFile, plant.spec());
    TelemetryLog log = new TelemetryLog(table.open(file));
    Limits.requireOtherFile(out, file, modelFile);
    output.print(new LogEvaluation(plant, model).write(log, out));
  }
}

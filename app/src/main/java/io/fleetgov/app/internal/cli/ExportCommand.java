package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.trainer.internal.onnx.OnnxExport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write a model as JSON, or its network as ONNX.")
final class ExportCommand implements Runnable {
  /** The names are the flag's values. */
  enum Format {
    json,
    onnx
  }

  @Parameters(
      paramLabel = "VERSION",
      arity = "0..1",
      description = "The model (default: the one in service).")
  @Nullable Long version;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Export this model file instead, with no Kafka.")
  @Nullable Path modelFile;

  @Option(names = "--out", paramLabel = "FILE", required = true, description = "The file to write.")
  Path out;

  @Option(
      names = "--format",
      paramLabel = "json|onnx",
      description = "By default, onnx if the file's name ends in .onnx, and else json.")
  @Nullable Format format;

  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    PlantSpec plant = chosen.spec();
    ModelRecord model = read(plant);
    boolean onnx =
        format == null
            ? out.toString().toLowerCase(Locale.ROOT).endsWith(".onnx")
            : format == Format.onnx;
    try {
      if (onnx) {
        AtomicFile.write(out, stream -> stream.write(OnnxExport.toBytes(model, plant)));
      } else {
        JsonFiles.write(out, model);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write", out, e);
    }
    output.print(
        new Figures()
            .with("version", model.getVersion())
            .with("format", onnx ? "onnx" : "json")
            .with("out", out.toString())
            .withLines("warnings", onnx ? List.of(OnnxExport.WARNING) : List.of()));
  }

  private ModelRecord read(PlantSpec plant) {
    if (modelFile == null) {
      Trust trusted = trust.require(List.of());
      return ModelOverview.find(ModelFeed.readOnce(kafka.reach(), plant, trusted), version);
    } else if (version != null) {
      throw new BadInputException("give a VERSION or --model, not both");
    }
    OfflineOptions.requireApart(out, modelFile);
    return ModelRecords.readFile(modelFile, plant);
  }
}

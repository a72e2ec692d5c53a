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

@Command(
    name = "export",
    description = "Write a model as JSON, its network as ONNX, or the release's signed package.",
    footer = "fleetgov models export --public-key fleet.pub --out model.json")
final class ExportCommand implements Runnable {
  private static final String PACKAGE_SUFFIX = ".fgp";

  enum Format {
    JSON,
    ONNX,
    PACKAGE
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
      paramLabel = "json|onnx|package",
      description =
          "By default, onnx if the file's name ends in .onnx, package for .fgp, and else json.")
  @Nullable Format format;

  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    PlantSpec plant = chosen.spec();
    if (format() == Format.PACKAGE) {
      exportPackage(plant);
      return;
    }
    ModelRecord model = read(plant);
    boolean onnx = format() == Format.ONNX;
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

  private Format format() {
    String name = out.toString().toLowerCase(Locale.ROOT);
    if (format != null) {
      return format;
    }
    return name.endsWith(".onnx")
        ? Format.ONNX
        : name.endsWith(PACKAGE_SUFFIX) ? Format.PACKAGE : Format.JSON;
  }

  private void exportPackage(PlantSpec plant) {
    if (version != null || modelFile != null) {
      throw new BadInputException(
          "a package is always that of the standing release, so give no VERSION and no --model; to release a file, use 'models submit'");
    }
    Trust trusted = trust.require(List.of());
    output.print(PackageExport.write(kafka.reach(), plant, trusted, out));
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

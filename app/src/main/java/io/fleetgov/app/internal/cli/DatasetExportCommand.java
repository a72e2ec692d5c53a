package io.fleetgov.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.report.DataCard;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.export.ExportColumn;
import io.fleetgov.dataset.internal.export.ExportFormat;
import io.fleetgov.dataset.internal.export.ExportSummary;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = "Write a version's rows as CSV, ARFF or Parquet, with a data card beside them.",
    footer = "fleetgov dataset export --out rows.parquet")
final class DatasetExportCommand implements Runnable {
  private static final String CARD_SUFFIX = ".card.json";

  enum Part {
    TRAIN,
    VALIDATION,
    TEST,
    ALL
  }

  @Option(names = "--data-dir", paramLabel = "DIR", description = "The same folder as collect's.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The file, or a folder for one named after the version and split.")
  String out = ".";

  @Option(
      names = "--format",
      paramLabel = "csv|arff|parquet",
      description = "By default that of the file's name, or csv in a folder.")
  @Nullable ExportFormat format;

  @Option(
      names = "--snapshot",
      paramLabel = "VERSION",
      description = "The version (default: the latest).")
  @Nullable Long version;

  @Option(
      names = "--split",
      paramLabel = "NAME",
      defaultValue = "all",
      description = "One of train, validation, test and all.")
  Part part;

  @Mixin PlantOptions chosen;
  @Mixin ConfigOptions config;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    DatasetFolder folder = new DataFolder(dataDir).dataset();
    DatasetSnapshot snapshot = snapshot(folder);
    ExportFormat form = format();
    String split = part.name().toLowerCase(Locale.ROOT);
    Path file =
        isFolder()
            ? Path.of(
                out, "dataset-" + snapshot.getVersion() + "-" + split + "." + form.extension())
            : Path.of(out);
    Path cardFile = Path.of(file + CARD_SUFFIX);
    List<ExportColumn> columns = ExportColumn.of(chosen.plant());
    ExportSummary summary = new ExportSummary(columns, chosen.spec().window());
    try {
      requireFree(file, folder);
      requireFree(cardFile, folder);
      String sha256 =
          form.write(file, columns, writer -> feed(folder, snapshot, writer.andThen(summary::add)));
      Figures written =
          new Figures()
              .with("file", String.valueOf(file.getFileName()))
              .with("format", form.extension())
              .with("split", split)
              .with("rows", summary.rows())
              .with("sha256", sha256);
      Figures card = new DataCard(chosen.plant(), summary).toFigures(written, snapshot);
      String text = JsonFiles.pretty(card.toJson()) + "\n";
      AtomicFile.write(cardFile, stream -> stream.write(text.getBytes(UTF_8)));
      output.print(
          written
              .with("version", snapshot.getVersion())
              .with("out", file.toString())
              .with("card", cardFile.toString()));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private DatasetSnapshot snapshot(DatasetFolder folder) {
    DatasetSnapshot latest = folder.requireLatest(chosen.spec());
    return version == null
        ? latest
        : folder
            .snapshot(version)
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder.root()
                            + " has no version "
                            + version
                            + "; 'fleetgov dataset list' shows those that are kept"));
  }

  private ExportFormat format() {
    Optional<ExportFormat> named =
        Arrays.stream(ExportFormat.values())
            .filter(form -> out.toLowerCase(Locale.ROOT).endsWith("." + form.extension()))
            .findFirst();
    if (out.equals("-")) {
      throw new BadInputException(
          "an export goes to a file, with its card beside it; give --out FILE");
    } else if (format == null && named.isEmpty() && !isFolder()) {
      throw new BadInputException(
          out + ": its name shows no format; give --format csv|arff|parquet");
    }
    return format != null ? format : named.orElse(ExportFormat.CSV);
  }

  private boolean isFolder() {
    return out.endsWith("/") || Files.isDirectory(Path.of(out));
  }

  private void feed(DatasetFolder folder, DatasetSnapshot snapshot, Consumer<DatasetRow> writer) {
    BooleanSupplier stopped = StopSignal.listen();
    folder.forEachRow(
        snapshot,
        row -> {
          if (stopped.getAsBoolean()) {
            throw new CancellationException("stopped, so nothing was written");
          } else if (part == Part.ALL || part.name().equals(row.getSplit().name())) {
            writer.accept(row);
          }
        });
  }

  private static void requireFree(Path file, DatasetFolder folder) throws IOException {
    Path place =
        Files.exists(file) ? file : Objects.requireNonNull(file.toAbsolutePath().getParent());
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(
          file + ": an export and its card must be plain files; choose another --out");
    } else if (Files.exists(place) && place.toRealPath().startsWith(folder.root().toRealPath())) {
      throw new BadInputException(file + ": it lies inside the dataset; choose another --out");
    }
  }
}

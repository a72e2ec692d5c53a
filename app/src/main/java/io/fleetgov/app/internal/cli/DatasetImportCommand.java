package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.offline.LogLabelling;
import io.fleetgov.app.internal.report.DatasetOverview;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetImport;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.logs.internal.files.FileSummary;
import io.fleetgov.logs.internal.files.LogFrames;
import io.fleetgov.logs.internal.files.StateSource;
import io.fleetgov.logs.internal.files.TelemetryLog;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.trainer.internal.Schedule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Label a log with the exact governor, and add it to the dataset. A row counts once.",
    footer = "fleetgov dataset import log.csv")
final class DatasetImportCommand implements Runnable {
  @Parameters(
      paramLabel = "LOG",
      description = "A log, with labels or without; - is standard input.")
  Path file;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The dataset is kept in DIR/dataset.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model whose mistakes the training rows should favour.")
  @Nullable Path modelFile;

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "The cap on a version's rows (default: the dataset's own, or 50000).")
  @Nullable Integer maxRows;

  @Mixin RetentionOptions retention;
  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin TableOptions table;
  @Mixin ConfigOptions config;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    StateEstimation estimation = robust.estimation(chosen.plant());
    LogLabelling labelling =
        new LogLabelling(estimation, ModelRecords.readFileOrBaseline(modelFile, chosen.spec()));
    try (Table opened = table.open(file, chosen.plant())) {
      TelemetryLog log = robust.read(opened);
      LogFrames frames = new LogFrames(log, chosen.spec());
      try (DatasetImport dataset =
          new DatasetImport(
              new DataFolder(dataDir).dataset(),
              chosen.spec(),
              this::retention,
              estimation.robust())) {
        labelling.run(frames, dataset::add);
        if (dataset.rowsOffered() + dataset.rowsKnown() == 0) {
          throw opened.error(
              labelling.labelled() == 0
                  ? "none of its samples is inside the plant's envelope; 'fleetgov inspect' shows why"
                  : "its demand never differs from its previous command, so it has nothing to teach");
        }
        DatasetSnapshot latest = dataset.commit().orElseThrow();
        output.print(describe(frames.summary(), log.stateSource(), labelling, dataset, latest));
      }
    }
  }

  private Retention retention(int ownCap) {
    return retention.withCap(
        maxRows != null ? maxRows : ownCap > 0 ? ownCap : Retention.DEFAULT.maxRows());
  }

  private static Figures describe(
      FileSummary read,
      StateSource source,
      LogLabelling labelling,
      DatasetImport dataset,
      DatasetSnapshot latest) {
    List<String> warnings = new ArrayList<>(read.warnings());
    labelling.disagreement().ifPresent(warnings::add);
    if (!Schedule.isTrainable(latest)) {
      warnings.add("the dataset is too small to train on so far; that needs " + Schedule.TRAINABLE);
    }
    return new Figures()
        .with("rows", read.rows())
        .with("rows_unreadable", read.badRows())
        .with("samples_labelled", labelling.labelled())
        .with("labels_compared", labelling.compared())
        .with("state_source", source.word())
        .with("rows_new", dataset.rowsOffered())
        .with("rows_known", dataset.rowsKnown())
        .withAll(DatasetOverview.describe(latest))
        .withLines("warnings", warnings);
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Plant;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.trainer.internal.Reproduction;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.Trainer;
import io.fleetgov.trainer.internal.TrainerService;
import io.fleetgov.trainer.internal.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Train neural networks on the dataset, and release the better ones in stages.",
    footer = "fleetgov train --signing-key fleet.key")
final class TrainCommand implements Callable<Integer> {
  @Option(names = "--data-dir", paramLabel = "DIR", description = "The same folder as collect's.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Option(
      names = "--new-rows",
      paramLabel = "N",
      description = "Train as soon as this many rows are new.")
  int newRows = 10_000;

  @Option(
      names = "--period",
      paramLabel = "SECONDS",
      description = "Train this often if any row is new.")
  double periodS = 600;

  @Option(
      names = "--drift-factor",
      paramLabel = "FACTOR",
      description = "Train when the nominal gap in the shadow is this many times the tested one.")
  double driftFactor = 2;

  @Option(
      names = "--reproduce",
      paramLabel = "FILE",
      description =
          "Only train this model file's network again, with no Kafka; exit with 1 if it differs.")
  @Nullable Path reproduce;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Only train once on the latest dataset, with no Kafka, and write the model here.")
  @Nullable Path out;

  @Option(
      names = BudgetOptions.FLAG,
      paramLabel = "N",
      description =
          "With --out: train for a fleet with this budget. The service follows govern's own.")
  int budget;

  @Mixin RecipeOptions training;
  @Mixin PlantOptions chosen;
  @Mixin StageOptions stages;
  @Mixin KafkaOptions kafka;
  @Mixin SigningOptions signing;
  @Mixin TopicOptions topics;
  @Mixin MonitorOptions monitoring;
  @Mixin OutputOptions output;

  @Override
  public Integer call() {
    Plant plant = chosen.plant();
    DatasetFolder dataset = new DataFolder(dataDir).dataset();
    if (reproduce != null && out != null) {
      throw new BadInputException("give --reproduce or --out, not both");
    } else if (budget != 0 && out == null) {
      throw new BadInputException(
          "--budget needs --out; the service trains for the budget that govern has");
    } else if (out != null) {
      return trainOnce(plant, dataset, out);
    } else if (reproduce != null) {
      return reproduce(plant, ModelRecords.readFile(reproduce, plant.spec()), dataset);
    }
    SigningOptions.Keys keys = signing.read();
    TrainerService.Settings settings = settings();
    try (Monitor monitor = monitoring.start()) {
      Cluster cluster =
          monitor.watch(topics.connect(kafka, Topics.MODELS, Topics.SNAPSHOTS, Topics.DECISIONS));
      try (ModelPublisher publisher = keys.publisher(cluster, plant.spec())) {
        ServiceMeters.add(monitor.meters(), publisher);
        StopSignal.serve(
            monitor,
            () ->
                ServiceMeters.add(
                    monitor.meters(),
                    new TrainerService(cluster, plant, publisher, dataset, settings)));
      }
    }
    return 0;
  }

  private TrainerService.Settings settings() {
    Schedule schedule =
        new Schedule(
            Limits.within("--new-rows", newRows, 1, Integer.MAX_VALUE),
            Limits.interval("--period", periodS),
            Limits.within("--drift-factor", driftFactor, 1, 1e6));
    return new TrainerService.Settings(schedule, training.recipe(), stages.rules());
  }

  /** The offline gate's verdict is against no model, and the file is written either way. */
  private int trainOnce(Plant plant, DatasetFolder dataset, Path file) {
    Trainer trainer = new Trainer(plant, training.recipe(), BudgetOptions.of(budget));
    DatasetSnapshot snapshot = dataset.requireLatest(plant.spec());
    if (!Schedule.isTrainable(snapshot)) {
      throw new BadInputException(
          dataset.root() + " has too few rows; training needs " + Schedule.TRAINABLE);
    }
    Verdict verdict =
        trainer.challenge(
            () -> Lineup.baseline(plant.spec()), dataset, snapshot, StopSignal.listen());
    ModelRecord.Builder candidate = verdict.candidate();
    if (candidate == null) {
      throw new IllegalStateException(verdict.reason());
    }
    try {
      JsonFiles.write(file, candidate.setVersion(1).build());
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
    output.print(
        new Figures()
            .with("dataset_version", snapshot.getVersion())
            .with("beats_no_model", verdict.wins())
            .with("reason", verdict.reason())
            .with("out", file.toString()));
    return 0;
  }

  private int reproduce(Plant plant, ModelRecord model, DatasetFolder dataset) {
    boolean same = Reproduction.givesSameNetwork(plant, model, dataset);
    output.print(
        new Figures()
            .with("version", model.getVersion())
            .with("dataset_version", model.getTraining().getDatasetVersion())
            .with("same_weights", same));
    return same ? 0 : Failures.FAILED;
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.model.ModelPublisher;
import io.fleetgov.schemas.internal.model.ModelRecords;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Reproduction;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description =
        "Train on the dataset, and take each better model through its stages, until stopped.")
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
      names = "--hidden-units",
      paramLabel = "N",
      split = ",",
      description = "The network sizes to try.")
  List<Integer> hiddenUnits = new ArrayList<>(NetworkSearch.DEFAULT.hiddenUnits());

  @Option(
      names = "--seeds",
      paramLabel = "N",
      split = ",",
      description = "The seeds to try for each size and learner.")
  List<Integer> seeds = new ArrayList<>(NetworkSearch.DEFAULT.seeds());

  @Option(
      names = "--reproduce",
      paramLabel = "FILE",
      description =
          "Only train this model file's network again, with no Kafka; exit with 1 if it differs.")
  @Nullable Path reproduce;

  @Mixin StageOptions stages;
  @Mixin KafkaOptions kafka;
  @Mixin SigningOptions signing;
  @Mixin OutputOptions output;

  @Override
  public Integer call() {
    Plant plant = new AirPathPlant();
    DatasetFolder dataset = new DataFolder(dataDir).dataset();
    if (reproduce != null) {
      return reproduce(plant, ModelRecords.readFile(reproduce, plant.spec()), dataset);
    }
    SigningOptions.Keys keys = signing.read();
    TrainerService.Settings settings = settings();
    Cluster cluster = kafka.connectAndWatch();
    try (ModelPublisher publisher = keys.publisher(cluster, plant.spec())) {
      StopSignal.serve(() -> new TrainerService(cluster, plant, publisher, dataset, settings));
    }
    return 0;
  }

  private TrainerService.Settings settings() {
    Schedule schedule =
        new Schedule(
            Limits.within("--new-rows", newRows, 1, Integer.MAX_VALUE),
            Limits.interval("--period", periodS),
            Limits.within("--drift-factor", driftFactor, 1, 1e6));
    hiddenUnits.forEach(units -> Limits.within("--hidden-units", units, 1, 64));
    return new TrainerService.Settings(
        schedule,
        new NetworkSearch(NetworkSearch.DEFAULT.learners(), hiddenUnits, seeds),
        stages.rules());
  }

  private int reproduce(Plant plant, ModelRecord model, DatasetFolder dataset) {
    boolean same = Reproduction.givesSameNetwork(plant, model, dataset);
    output.print(
        new Figures()
            .with("version", model.getVersion())
            .with("dataset_version", model.getTraining().getDatasetVersion())
            .with("same_weights", same));
    return same ? 0 : Main.FAILED;
  }
}

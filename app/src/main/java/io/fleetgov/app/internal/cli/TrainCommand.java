package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Train on the dataset and publish each better model, until stopped.")
final class TrainCommand implements Runnable {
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

  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;

  @Override
  public void run() {
    trust.require();
    Schedule schedule =
        new Schedule(
            Limits.within("--new-rows", newRows, 1, Integer.MAX_VALUE),
            Limits.interval("--period", periodS));
    hiddenUnits.forEach(units -> Limits.within("--hidden-units", units, 1, 64));
    NetworkSearch search = new NetworkSearch(NetworkSearch.DEFAULT.learners(), hiddenUnits, seeds);
    Cluster cluster = kafka.connectAndWatch();
    StopSignal.serve(
        () ->
            new TrainerService(
                cluster, new AirPathPlant(), new DataFolder(dataDir).dataset(), schedule, search));
  }
}

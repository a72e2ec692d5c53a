package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "collect",
    description = "Build versioned datasets from the labels on Kafka, until stopped.")
final class CollectCommand implements Runnable {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The dataset is kept in DIR/dataset.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Option(names = "--interval", paramLabel = "SECONDS", description = "Time between two versions.")
  double intervalS = 10;

  @Mixin KafkaOptions kafka;

  @Override
  public void run() {
    Duration interval = Limits.interval("--interval", intervalS);
    Cluster cluster = kafka.connectAndWatch();
    StopSignal.serve(
        () ->
            new DatasetBuilder(
                cluster, new AirPathPlant().spec(), new DataFolder(dataDir).dataset(), interval));
  }
}

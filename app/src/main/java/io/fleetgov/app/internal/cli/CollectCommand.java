package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "collect",
    description = "Keep a capped, versioned dataset of the exact governor's labels.",
    footer = "fleetgov collect --data-dir fleetgov-data")
final class CollectCommand implements Runnable {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The dataset is kept in DIR/dataset.")
  Path dataDir = Path.of(DataFolder.DEFAULT);

  @Option(names = "--interval", paramLabel = "SECONDS", description = "Time between two versions.")
  double intervalS = 10;

  @Option(names = "--max-rows", paramLabel = "N", description = "The cap on a version's rows.")
  int maxRows = Retention.DEFAULT.maxRows();

  @Mixin RetentionOptions forgetting;

  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TopicOptions topics;
  @Mixin MonitorOptions monitoring;

  @Override
  public void run() {
    Duration interval = Limits.interval("--interval", intervalS);
    Retention retention = forgetting.withCap(maxRows);
    PlantSpec plant = chosen.spec();
    DatasetFolder dataset = new DataFolder(dataDir).dataset();
    try (Monitor monitor = monitoring.start()) {
      Cluster cluster = monitor.watch(topics.connect(kafka, Topics.LABELS, Topics.SNAPSHOTS));
      StopSignal.serve(
          monitor,
          () ->
              ServiceMeters.add(
                  monitor.meters(),
                  new DatasetBuilder(cluster, plant, dataset, retention, interval)));
    }
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "govern", description = "Govern and label the telemetry on Kafka, until stopped.")
final class GovernCommand implements Runnable {
  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Local copy of the per-vehicle state; one for each process.")
  Path stateDir = new DataFolder(Path.of(DataFolder.DEFAULT)).state();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Stream threads; at most one a partition has work.")
  int threads = StreamGovernor.defaultThreads();

  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;

  @Override
  public void run() {
    trust.require();
    Limits.within("--threads", threads, 1, 1024);
    Cluster cluster = kafka.connectAndWatch();
    StopSignal.serve(() -> new StreamGovernor(cluster, new AirPathPlant(), stateDir, threads));
  }
}

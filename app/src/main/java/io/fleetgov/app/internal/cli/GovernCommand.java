package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.signing.Trust;
import io.fleetgov.stream.internal.Sampling;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--label-share",
      paramLabel = "SHARE",
      description = "The share of samples that get a label and the candidates.")
  double labelShare = Sampling.DEFAULT.labelShare();

  @Option(
      names = "--baseline-share",
      paramLabel = "SHARE",
      description = "Of those, the share that also get the governor with no network.")
  double baselineShare = Sampling.DEFAULT.baselineShare();

  @Option(
      names = "--commit-interval",
      paramLabel = "SECONDS",
      description = "Time between commits (default: 0.25). For fleet --remote, try 0.005.")
  @Nullable Double commitIntervalS;

  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;

  @Override
  public void run() {
    Trust trusted = trust.require(List.of());
    Sampling sampling =
        new Sampling(
            Limits.within("--label-share", labelShare, 0, 1),
            Limits.within("--baseline-share", baselineShare, 0, 1));
    Duration commitInterval =
        commitIntervalS == null
            ? null
            : Limits.seconds("--commit-interval", commitIntervalS, 0.001, 10);
    Limits.within("--threads", threads, 1, 1024);
    Feedback feedback = robust.feedback(chosen.plant());
    Cluster given = kafka.connectAndWatch();
    Cluster cluster =
        commitInterval == null ? given : StreamGovernor.committingEvery(commitInterval, given);
    StopSignal.serve(
        () -> new StreamGovernor(cluster, feedback, trusted, sampling, stateDir, threads));
  }
}

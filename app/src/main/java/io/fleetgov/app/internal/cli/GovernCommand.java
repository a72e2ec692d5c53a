package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.monitor.GovernorMeters;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.monitor.ServiceMeters;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.RecordSizes;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.stream.internal.StreamsSettings;
import io.fleetgov.stream.internal.registry.RegistryApi;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "govern",
    description = "Decide each sample on Kafka again, with every model and the exact governor.",
    footer = "fleetgov govern --budget 2 --public-key fleet.pub")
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

  @Option(
      names = "--expire-after",
      paramLabel = "SECONDS",
      description =
          "Forget a vehicle or trip that is idle for this long. A sample resent later counts as new.")
  long expireAfterS = GovernorSettings.DEFAULT_MEMORY.toSeconds();

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "Also read telemetry in Confluent's framing, with schemas from this registry.")
  @Nullable String registryUrl;

  @Mixin BudgetOptions bounding;
  @Mixin RobustOptions robust;
  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin TopicOptions topics;
  @Mixin MonitorOptions monitoring;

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
    Budget budget = bounding.budget();
    StateEstimation estimation = robust.estimation(chosen.plant());
    RecordSizes.requireFit(estimation);
    Duration memory = Limits.seconds("--expire-after", (double) expireAfterS, 60, 1e10);
    RegistryApi registry = registryUrl == null ? null : new RegistryApi(registryUrl);
    try (Monitor monitor = monitoring.start()) {
      Cluster given =
          monitor.watch(
              topics.connect(
                  kafka,
                  Topics.TELEMETRY,
                  Topics.MODELS,
                  Topics.DECISIONS,
                  Topics.LABELS,
                  Topics.DEAD_LETTERS));
      Cluster cluster =
          commitInterval == null ? given : StreamsSettings.committingEvery(commitInterval, given);
      GovernorSettings settings =
          new GovernorSettings(
              estimation, budget, sampling, memory, new GovernorMeters(monitor.meters()), registry);
      StopSignal.serve(
          monitor,
          () ->
              ServiceMeters.add(
                  monitor.meters(),
                  new StreamGovernor(cluster, settings, trusted, stateDir, threads)));
    }
  }
}

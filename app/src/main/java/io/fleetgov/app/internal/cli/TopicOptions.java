package io.fleetgov.app.internal.cli;

import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.infra.internal.TopicProvisioner;
import io.fleetgov.infra.internal.TopicSafeguards;
import io.fleetgov.kafka.internal.Cluster;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how missing topics are made. */
@FlagGroup("Making topics")
final class TopicOptions {
  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Of new telemetry, decisions and labels topics (default: 12, or 4 on one broker).")
  @Nullable Integer partitions;

  @Option(
      names = "--replication",
      paramLabel = "N",
      description = "Copies of each new topic (default: 3, or as many as there are brokers).")
  @Nullable Integer replicas;

  @Option(
      names = "--retention",
      paramLabel = "SECONDS",
      description =
          "Of new telemetry, decisions and labels topics (default: 7 days, or a single broker's own).")
  @Nullable Double retentionS;

  TopicLayout layout() {
    return new TopicLayout(
        partitions == null ? null : Limits.within("--partitions", partitions.intValue(), 1, 10_000),
        replicas == null ? null : Limits.within("--replication", replicas.intValue(), 1, 100),
        retentionS == null ? null : Limits.seconds("--retention", retentionS, 60, 1e10));
  }

  /** Reaches Kafka, makes the missing topics, and checks those that are needed. */
  Cluster connect(KafkaOptions kafka, String... needed) {
    TopicLayout layout = layout();
    Cluster cluster = kafka.reach();
    TopicProvisioner.ensureTopics(cluster, layout, List.of(needed))
        .forEach(TopicSafeguards::warnOf);
    return cluster;
  }
}

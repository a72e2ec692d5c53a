package io.fleetgov.app.internal.cli;

import io.fleetgov.infra.internal.ClientSettings;
import io.fleetgov.infra.internal.ClusterWatch;
import io.fleetgov.infra.internal.TopicProvisioner;
import io.fleetgov.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach Kafka. */
final class KafkaOptions {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "The brokers to ask first (default: 127.0.0.1:9092).")
  @Nullable String bootstrapServers;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of Kafka client settings.")
  @Nullable Path config;

  /** For a command that only reads, and so makes no topics. */
  Cluster reach() {
    Cluster cluster = ClientSettings.load(bootstrapServers, config);
    ClusterWatch.requireReachable(cluster);
    return cluster;
  }

  /** For a command that runs until stopped: also says when Kafka goes away. */
  Cluster connectAndWatch() {
    Cluster cluster = connect();
    ClusterWatch.start(cluster);
    return cluster;
  }

  /** Also makes the topics that are missing. */
  Cluster connect() {
    Cluster cluster = reach();
    TopicProvisioner.ensureTopics(cluster);
    return cluster;
  }
}

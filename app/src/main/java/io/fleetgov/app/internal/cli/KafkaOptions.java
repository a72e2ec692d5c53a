package io.fleetgov.app.internal.cli;

import io.fleetgov.infra.internal.ClientSettings;
import io.fleetgov.infra.internal.ClusterWatch;
import io.fleetgov.infra.internal.Setting;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.stream.internal.StreamsSettings;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to reach Kafka. */
@FlagGroup("Reaching Kafka")
final class KafkaOptions {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "The brokers to ask first (default: 127.0.0.1:9092).")
  @Nullable String bootstrapServers;

  @Mixin ConfigOptions config;

  /** Checks the settings, and asks nothing of Kafka. */
  Cluster cluster() {
    List<Setting> settings = new ArrayList<>(config.settings().kafka());
    if (bootstrapServers != null) {
      settings.add(
          new Setting(
              AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers, "--bootstrap-server"));
    }
    return ClientSettings.toCluster(settings, StreamsSettings::definition);
  }

  /** Makes sure that Kafka answers, and makes no topics. */
  Cluster reach() {
    Cluster cluster = cluster();
    ClusterWatch.requireReachable(cluster);
    return cluster;
  }
}

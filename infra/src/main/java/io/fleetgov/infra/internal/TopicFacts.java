package io.fleetgov.infra.internal;

import io.fleetgov.kafka.internal.AdminCalls;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;

/** A topic as it stands. Its settings are empty where the ACLs hide them. */
public record TopicFacts(String name, int partitions, int replicas, Map<String, String> settings) {
  static TopicFacts read(Admin admin, String name) {
    TopicDescription topic = AdminCalls.describe(admin, name);
    Map<String, String> settings = new HashMap<>();
    try {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
      AdminCalls.await(admin.describeConfigs(List.of(resource)).all()).values().stream()
          .flatMap(config -> config.entries().stream())
          .filter(entry -> entry.value() != null)
          .forEach(entry -> settings.put(entry.name(), entry.value()));
    } catch (AuthorizationException hidden) {
      // A service needs no right to see them.
    }
    return new TopicFacts(
        name, topic.partitions().size(), topic.partitions().get(0).replicas().size(), settings);
  }

  public Optional<String> cleanupPolicy() {
    return Optional.ofNullable(settings.get(TopicConfig.CLEANUP_POLICY_CONFIG));
  }

  public Optional<Long> minInSyncReplicas() {
    return Optional.ofNullable(settings.get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG))
        .map(Long::valueOf);
  }

  /** Empty also for a topic that keeps its records for good. */
  public Optional<Duration> retention() {
    return Optional.ofNullable(settings.get(TopicConfig.RETENTION_MS_CONFIG))
        .filter(any -> cleanupPolicy().orElse("").contains("delete"))
        .map(Long::valueOf)
        .filter(ms -> ms >= 0)
        .map(Duration::ofMillis);
  }
}

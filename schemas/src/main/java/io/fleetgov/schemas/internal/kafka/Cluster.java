package io.fleetgov.schemas.internal.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;

/** How to reach Kafka: the client settings that every consumer, producer and admin starts from. */
public final class Cluster {
  private final Map<String, Object> settings;

  public Cluster(Map<String, ?> settings) {
    this.settings = Map.copyOf(settings);
  }

  public static Cluster at(String bootstrapServers) {
    return new Cluster(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers));
  }

  public String bootstrapServers() {
    return String.valueOf(settings.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
  }

  /** The user's settings, over {@code defaults} and under what correctness requires. */
  public Map<String, Object> settings(Map<String, ?> defaults, Map<String, ?> required) {
    Map<String, Object> merged = new HashMap<>(defaults);
    merged.putAll(settings);
    merged.putAll(required);
    return merged;
  }

  public Admin newAdmin() {
    return Admin.create(
        settings(
            Map.of(
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000,
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000),
            Map.of()));
  }
}

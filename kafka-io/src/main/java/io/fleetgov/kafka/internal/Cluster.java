package io.fleetgov.kafka.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How to reach Kafka: the client settings that every consumer, producer and admin starts from. */
public final class Cluster {
  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

  private final Map<String, Object> settings;
  private final ExpiredRecords expired;
  private final Set<String> overruled = ConcurrentHashMap.newKeySet();

  public Cluster(Map<String, ?> settings) {
    this(settings, new ExpiredRecords());
  }

  private Cluster(Map<String, ?> settings, ExpiredRecords expired) {
    this.settings = Map.copyOf(settings);
    this.expired = expired;
  }

  public static Cluster at(String bootstrapServers) {
    return new Cluster(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers));
  }

  /** The same cluster, with these settings wherever the user has none. */
  public Cluster withDefaults(Map<String, ?> defaults) {
    return new Cluster(settings(defaults, Map.of()), expired);
  }

  /** The same cluster, with one setting in place of the user's. */
  public Cluster with(String key, Object value) {
    Map<String, Object> changed = new HashMap<>(settings);
    changed.put(key, value);
    return new Cluster(changed, expired);
  }

  /** For a passing client. With the id of a lasting one, it would take that one's metrics away. */
  public Cluster withClientIdSuffix(String suffix) {
    Object id = settings.get(AdminClientConfig.CLIENT_ID_CONFIG);
    return id == null ? this : with(AdminClientConfig.CLIENT_ID_CONFIG, id + suffix);
  }

  /** What the readers of this cluster have missed, in this process. */
  public ExpiredRecords expired() {
    return expired;
  }

  /** A setting of the user's that is a whole number. */
  public long number(String key, long otherwise) {
    return Long.parseLong(String.valueOf(settings.getOrDefault(key, otherwise)).strip());
  }

  public String bootstrapServers() {
    return String.valueOf(settings.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
  }

  /** The user's settings, over {@code defaults} and under what correctness requires. */
  public Map<String, Object> settings(Map<String, ?> defaults, Map<String, ?> required) {
    Map<String, Object> merged = new HashMap<>(defaults);
    merged.putAll(settings);
    required.forEach(
        (key, value) -> {
          Object given = settings.getOrDefault(key, value);
          if (!given.toString().equals(value.toString()) && overruled.add(key)) {
            LOG.warn("the setting {} is ignored: fleetgov needs it to be {}", key, value);
          }
        });
    merged.putAll(required);
    return merged;
  }

  public Admin newAdmin() {
    Map<String, Integer> briefWaits =
        Map.of(
            AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000,
            AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000);
    // The two must fit each other, so a user who sets either gets Kafka's default for the other.
    boolean usersOwn = briefWaits.keySet().stream().anyMatch(settings::containsKey);
    return Admin.create(settings(usersOwn ? Map.of() : briefWaits, Map.of()));
  }
}

package io.fleetgov.infra.internal;

import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;

/** Checks the settings that pass through to Kafka's clients. */
public final class ClientSettings {

  private static final String DEFAULT_SERVER = "127.0.0.1:9092";

  /** Before a key that only a plug-in knows, which is passed on unchecked. */
  private static final String PLUGIN = "plugin.";

  /** Kafka Streams hands a key with such a prefix to some of its clients. */
  private static final Pattern CLIENT_PREFIX =
      Pattern.compile("^(?:(?:main\\.|restore\\.|global\\.)?consumer|producer|admin)\\.");

  /** Families of keys that are open, or that the broker checks. */
  private static final Pattern OPEN_KEYS =
      Pattern.compile("(?:config\\.providers|metrics\\.context|client\\.tag|topic)\\..+");

  private static final Pattern PLAIN_KEY = Pattern.compile("[A-Za-z][\\w-]*(\\.[\\w-]+)+");

  private ClientSettings() {}

  /**
   * A later setting wins over an earlier one of its key.
   *
   * @param streams the settings of Kafka Streams, which this module does not link
   */
  public static Cluster toCluster(List<Setting> given, Supplier<ConfigDef> streams) {
    Map<String, String> settings = new HashMap<>();
    settings.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, DEFAULT_SERVER);
    for (Setting setting : given) {
      if (setting.key().startsWith(PLUGIN)) {
        settings.put(setting.key().substring(PLUGIN.length()), setting.value());
      } else {
        check(setting, streams);
        settings.put(setting.key(), setting.value());
      }
    }
    return new Cluster(settings);
  }

  private static void check(Setting setting, Supplier<ConfigDef> streams) {
    String key = setting.key();
    if (OPEN_KEYS.matcher(key).matches()) {
      return;
    }
    String bare = CLIENT_PREFIX.matcher(key).replaceFirst("");
    ConfigDef.ConfigKey known =
        Stream.<Supplier<ConfigDef>>of(
                AdminClientConfig::configDef,
                ProducerConfig::configDef,
                ConsumerConfig::configDef,
                streams)
            .flatMap(client -> Stream.ofNullable(client.get().configKeys().get(bare)))
            .findFirst()
            .orElseThrow(() -> unknown(setting));
    if (setting.value().contains("${")) {
      // A config provider fills it in later.
      return;
    } else if (bare.equals("sasl.jaas.config") && !setting.value().strip().endsWith(";")) {
      throw setting.refusal(
          "sasl.jaas.config must end with a semicolon; to continue a line, end it with \\ and no space");
    }
    try {
      ConfigDef.parseType(key, setting.value(), known.type);
    } catch (ConfigException e) {
      throw setting.refusal(String.valueOf(e.getMessage()));
    }
  }

  /** What does not look like a setting is not quoted: it may be the rest of a password. */
  private static BadInputException unknown(Setting setting) {
    boolean plain = !setting.value().isBlank() && PLAIN_KEY.matcher(setting.key()).matches();
    return setting.refusal(
        (plain ? Text.quote(setting.key()) : "this")
            + " is not a setting of Kafka's clients; fleetgov's own keys begin with 'fleetgov.', and a plug-in's with '"
            + PLUGIN
            + "'");
  }
}

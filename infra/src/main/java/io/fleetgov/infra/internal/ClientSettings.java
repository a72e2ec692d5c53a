package io.fleetgov.infra.internal;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Encodings;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.kafka.Cluster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads Kafka client settings as Kafka's own tools take them. */
public final class ClientSettings {
  private static final Logger LOG = LoggerFactory.getLogger(ClientSettings.class);

  private static final String DEFAULT_SERVER = "127.0.0.1:9092";
  private static final int MAX_FILE_BYTES = 1 << 20;

  /** The one setting of Kafka Streams that the docs tell users to change. */
  private static final ConfigDef STREAMS_SETTINGS =
      new ConfigDef()
          .define("commit.interval.ms", ConfigDef.Type.LONG, ConfigDef.Importance.LOW, "");

  private ClientSettings() {}

  /** The flag wins over the properties file, and the file over the default. */
  public static Cluster load(@Nullable String bootstrapServers, @Nullable Path file) {
    Map<String, String> settings = new HashMap<>();
    settings.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, DEFAULT_SERVER);
    if (file != null) {
      Properties properties = read(file);
      for (String key : properties.stringPropertyNames()) {
        check(file, key, properties.getProperty(key));
        settings.put(key, properties.getProperty(key));
      }
    }
    if (bootstrapServers != null) {
      settings.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    }
    return new Cluster(settings);
  }

  /** An unknown key may be a plug-in's or Kafka Streams' own, so it is passed on all the same. */
  private static void check(Path file, String key, String value) {
    Optional<ConfigDef.ConfigKey> known =
        Stream.of(
                ProducerConfig.configDef(),
                ConsumerConfig.configDef(),
                AdminClientConfig.configDef(),
                STREAMS_SETTINGS)
            .flatMap(client -> Stream.ofNullable(client.configKeys().get(key)))
            .findFirst();
    if (known.isEmpty()) {
      LOG.warn("{}: {} is not a setting of Kafka's clients", file, Text.quote(key));
      return;
    }
    try {
      ConfigDef.parseType(key, value, known.get().type);
    } catch (ConfigException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Properties read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new BadInputException(file + ": larger than 1 MiB, so not a properties file");
      }
      // Left in, a byte-order mark would hide the first setting, which may be security.protocol.
      Charset charset = Encodings.detect(() -> new ByteArrayInputStream(bytes));
      Properties properties = new Properties();
      properties.load(Encodings.reader(new ByteArrayInputStream(bytes), charset));
      return properties;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": not a properties file: " + e.getMessage(), e);
    }
  }
}

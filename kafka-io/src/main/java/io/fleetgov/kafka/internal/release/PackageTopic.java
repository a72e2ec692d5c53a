package io.fleetgov.kafka.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topic of {@link ReleasePackage}s, of which only the last counts. A cluster of the first
 * release has no such topic and no ACL for it, so nothing may depend on it.
 */
public final class PackageTopic {
  private static final Logger LOG = LoggerFactory.getLogger(PackageTopic.class);
  private static final String KEY = "release";

  /** Where the package's own release stands in the models topic, as text. It is not signed. */
  private static final String OFFSET_HEADER = "fleetgov.release-offset.v1";

  /**
   * A fault of this topic must not keep a vehicle or the trainer from the models topic for long.
   */
  static final int PATIENCE_MS = 10_000;

  /** A package that has passed the checks. Its offset is 0 if it has none. */
  public record Found(ReleasePackage opened, ByteBuffer bytes, long releaseOffset) {}

  private final Cluster cluster;
  private final PlantSpec plant;
  private final Trust trust;

  public PackageTopic(Cluster cluster, PlantSpec plant, Trust trust) {
    this.cluster =
        cluster
            .withClientIdSuffix("-packages")
            .withDefaults(Map.of(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MS))
            .with(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 200);
    this.plant = plant;
    this.trust = trust;
  }

  /** Empty if there is none, if it is refused, or if the topic cannot be read. */
  public Optional<Found> latest() {
    try (TopicReader reader = open()) {
      return reader.latest().flatMap(this::check);
    } catch (InterruptException e) {
      throw e;
    } catch (BadInputException | KafkaException e) {
      LOG.debug("cannot read {}: {}", Topics.PACKAGES, e.getMessage());
      return Optional.empty();
    }
  }

  static ProducerRecord<String, byte[]> recordOf(byte[] sealed, long releaseOffset) {
    ProducerRecord<String, byte[]> record = new ProducerRecord<>(Topics.PACKAGES, 0, KEY, sealed);
    record.headers().add(OFFSET_HEADER, Long.toString(releaseOffset).getBytes(UTF_8));
    return record;
  }

  TopicReader open() {
    return new TopicReader(cluster, Topics.PACKAGES, ReleasePackage.MAX_BYTES);
  }

  private Optional<Found> check(ConsumerRecord<byte[], byte[]> record) {
    try {
      ReleasePackage opened = ReleasePackage.open(record.value(), plant, trust);
      Header header = record.headers().lastHeader(OFFSET_HEADER);
      String offset =
          header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
      return Optional.of(
          new Found(
              opened,
              ByteBuffer.wrap(record.value()),
              offset.matches("\\d{1,18}") ? Long.parseLong(offset) : 0));
    } catch (Refusal.Raised e) {
      LOG.warn(
          "refused the package at offset {} of {}: {}",
          record.offset(),
          Topics.PACKAGES,
          e.refusal().detail());
      return Optional.empty();
    }
  }
}

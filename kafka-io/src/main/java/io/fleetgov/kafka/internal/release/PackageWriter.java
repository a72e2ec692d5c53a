package io.fleetgov.kafka.internal.release;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends packages for a {@link ModelPublisher}, and warns when it cannot. It belongs to one thread.
 */
final class PackageWriter {
  private static final Logger LOG = LoggerFactory.getLogger(PackageWriter.class);
  private static final Duration CHECK_EVERY = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final PackageTopic topic;
  private final PlantSpec plant;
  private final Signer signer;

  private boolean sent = true;
  private long checkedRelease;
  private long checkedAtNs;

  PackageWriter(Cluster cluster, PlantSpec plant, Trust trust, Signer signer) {
    this.cluster = cluster;
    topic = new PackageTopic(cluster, plant, trust);
    this.plant = plant;
    this.signer = signer;
  }

  boolean hasSent() {
    return sent;
  }

  /** Whether the topic lacks a release's package. For one release, it looks once a minute. */
  boolean isDueFor(long release) {
    if (release == checkedRelease && System.nanoTime() - checkedAtNs < CHECK_EVERY.toNanos()) {
      return false;
    }
    checkedRelease = release;
    checkedAtNs = System.nanoTime();
    List<ByteBuffer> keys = signer.publicKeys().stream().map(ByteBuffer::wrap).toList();
    return topic
        .latest()
        .map(PackageTopic.Found::opened)
        .filter(found -> found.release() == release && found.signers().containsAll(keys))
        .isEmpty();
  }

  /** The release stands whatever happens here, so a failure is only warned of, and only once. */
  void send(Lineup lineup, long releaseOffset) {
    try {
      // A producer would make a missing topic with the broker's settings, or wait for it.
      topic.open().close();
      sendNow(PackageTopic.recordOf(ReleasePackage.seal(lineup, plant, signer), releaseOffset));
      sent = true;
    } catch (InterruptException e) {
      throw e;
    } catch (BadInputException | KafkaException e) {
      if (sent) {
        boolean barred =
            e instanceof BadInputException
                || Causes.of(e).anyMatch(AuthorizationException.class::isInstance);
        LOG.warn(
            "release {} has no package on {}, so C governors will not hear of it: {}. A running 'train' sends it once that is mended",
            lineup.release(),
            Topics.PACKAGES,
            barred ? "the topic is missing, or the ACLs keep this user from it" : e.getMessage());
      }
      sent = false;
    }
  }

  private void sendNow(ProducerRecord<String, byte[]> record) {
    Producer<String, byte[]> producer =
        new KafkaProducer<>(
            cluster.settings(
                Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, PackageTopic.PATIENCE_MS),
                Map.of(ProducerConfig.ACKS_CONFIG, "all")),
            new StringSerializer(),
            new ByteArraySerializer());
    try {
      producer.send(record).get(PackageTopic.PATIENCE_MS, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new KafkaException(String.valueOf(e.getCause()), e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new KafkaException("the broker did not take it in time", e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}

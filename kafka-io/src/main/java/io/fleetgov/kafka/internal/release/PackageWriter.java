package io.fleetgov.kafka.internal.release;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends packages for a {@link ModelPublisher}, and says when it cannot. It belongs to one thread.
 */
final class PackageWriter {
  private static final Logger LOG = LoggerFactory.getLogger(PackageWriter.class);
  private static final Duration CHECK_EVERY = Duration.ofMinutes(1);

  /** The broker will not take a package from this writer. The transaction is spoilt. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(Throwable cause) {
      super(cause);
    }
  }

  private final PackageTopic topic;
  private final PlantSpec plant;
  private final Signer signer;

  private String obstacle = "";
  private boolean warned;
  private long checkedRelease;
  private long checkedAtNs;

  PackageWriter(PackageTopic topic, PlantSpec plant, Signer signer) {
    this.topic = topic;
    this.plant = plant;
    this.signer = signer;
  }

  boolean isInReach() {
    obstacle = topic.obstacle().orElse("");
    return obstacle.isEmpty();
  }

  /** Whether the topic lacks a release's package, and could take it. It looks only now and then. */
  boolean isDueFor(long release) {
    if (release == checkedRelease && System.nanoTime() - checkedAtNs < CHECK_EVERY.toNanos()) {
      return false;
    }
    checkedRelease = release;
    checkedAtNs = System.nanoTime();
    List<ByteBuffer> keys = signer.publicKeys().stream().map(ByteBuffer::wrap).toList();
    return isInReach()
        && topic
            .latest()
            .map(PackageTopic.Found::opened)
            .filter(found -> found.release() == release && found.signers().containsAll(keys))
            .isEmpty();
  }

  /** Within the producer's transaction. */
  void send(Producer<String, byte[]> producer, Lineup lineup, long releaseOffset) {
    try {
      sendNow(
          producer,
          PackageTopic.recordOf(ReleasePackage.seal(lineup, plant, signer), releaseOffset));
    } catch (KafkaException e) {
      Optional<Throwable> refusal =
          Causes.of(e)
              .filter(
                  cause ->
                      cause instanceof TopicAuthorizationException
                          || cause instanceof RecordTooLargeException)
              .findFirst();
      if (refusal.isEmpty()) {
        throw e;
      }
      obstacle =
          refusal.get() instanceof TopicAuthorizationException
              ? "this user may not write to it"
              : "the package is larger than it takes";
      // An open transaction would hold up the readers of the models topic until it timed out.
      producer.abortTransaction();
      throw new Refused(e);
    }
    warned = false;
  }

  /** Once, until a package has gone out again. */
  void warnOfLack(long release) {
    if (!warned) {
      LOG.warn(
          "release {} has no package on {}, since {}; vehicles with the C governor will not hear of it. If you have any, run 'fleetgov topics' and check the ACLs",
          release,
          Topics.PACKAGES,
          obstacle);
    }
    warned = true;
  }

  /** Returns the record's offset, once the broker has it. */
  static long sendNow(Producer<String, byte[]> producer, ProducerRecord<String, byte[]> record) {
    try {
      return producer.send(record).get().offset();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}

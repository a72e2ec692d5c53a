package io.fleetgov.kafka.internal.release;

import io.fleetgov.avro.Release;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to the models topic. Thread-safe.
 *
 * <p>All writers share one transactional id. Taking it fences whoever held it, so a writer that
 * takes it, reads the topic and then commits has seen every release before its own. A model and its
 * release are in one transaction, and appear together or not at all.
 *
 * <p>The release's {@link ReleasePackage} follows the commit. Within the transaction, a fault of
 * its topic would hold a rollback up, and an aborted package would still bear a true signature.
 */
public final class ModelPublisher implements ModelSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelPublisher.class);
  private static final String TRANSACTIONAL_ID = "fleetgov-releases";

  /** How long a writer that died can hold up the topic's readers. */
  private static final int TRANSACTION_TIMEOUT_MS = 15_000;

  private static final int MAX_TURNS = 12;
  private static final Duration VISIBLE_WITHIN = Duration.ofSeconds(60);

  private final Cluster cluster;
  private final PlantSpec plant;
  private final Signer signer;
  private final ModelCatalog catalog;
  private final ModelTopic topic;
  private final PackageWriter packages;

  public ModelPublisher(Cluster cluster, PlantSpec plant, Trust trust, Signer signer) {
    this.cluster = cluster;
    this.plant = plant;
    this.signer = signer;
    catalog = new ModelCatalog(plant, trust);
    topic = new ModelTopic(cluster, catalog);
    packages = new PackageWriter(cluster, plant, trust, signer);
  }

  /** As of the last reading. */
  @Override
  public Lineup lineup() {
    return catalog.lineup();
  }

  @Override
  public long refusedRecords() {
    return catalog.refusedRecords();
  }

  /** The catalog as the topic stands now. */
  public synchronized ModelCatalog read() {
    topic.catchUp();
    return catalog;
  }

  /** The catalog with what has arrived, without waiting. */
  public synchronized ModelCatalog follow() {
    topic.poll(Duration.ZERO);
    return catalog;
  }

  /** Whether the standing release, if there is one, has the signature of each of our keys. */
  public synchronized boolean hasSignedStanding() {
    long release = catalog.lineup().release();
    return release == 0 || catalog.signers(release).containsAll(signer.keyIds());
  }

  /**
   * Publishes the change, if any, that {@code change} makes to a draft. If another writer comes
   * between, it is asked again with a new draft.
   */
  public synchronized Optional<Release> publish(Consumer<ReleaseDraft> change) {
    Optional<Release> published =
        inTurn(
            producer -> {
              checkKeys();
              ReleaseDraft draft = new ReleaseDraft(catalog, plant);
              change.accept(draft);
              Optional<Release> release = draft.release();
              if (release.isPresent()) {
                Map<String, byte[]> records = new LinkedHashMap<>(draft.newModels());
                records.put(
                    ModelCatalog.RELEASE_PREFIX + release.get().getNumber(),
                    signer.seal(release.get()));
                commit(producer, records);
              }
              return release;
            });
    if (published.isPresent()) {
      awaitVisible(published.get());
      packStanding();
    }
    return published;
  }

  /** Whether the last package that this writer tried to send went out. */
  public synchronized boolean hasSentPackage() {
    return packages.hasSent();
  }

  /**
   * Sends the standing release's package if the topic lacks it, as after an upgrade, or after a
   * writer that could not send one.
   */
  public synchronized void repairPackage() {
    if (mayPackStanding() && packages.isDueFor(catalog.lineup().release())) {
      read();
      packStanding();
    }
  }

  /** Again if another release has come meanwhile, whose package this one may have displaced. */
  private void packStanding() {
    long packed = 0;
    while (mayPackStanding() && catalog.lineup().release() != packed) {
      packed = catalog.lineup().release();
      packages.send(catalog.lineup(), topic.offsetOf(packed));
      read();
    }
  }

  /** A key signs the package only of a release that it has signed. */
  private boolean mayPackStanding() {
    return catalog.lineup().release() > 0 && hasSignedStanding() && sharesKeyWithStanding();
  }

  /** Sends again each sound record that a bad one has overwritten, before compaction erases it. */
  public synchronized void repair() {
    if (follow().overwrittenRecords().isEmpty()) {
      return;
    }
    Set<String> keys =
        inTurn(
            producer -> {
              Map<String, byte[]> overwritten = catalog.overwrittenRecords();
              commit(producer, overwritten);
              return overwritten.keySet();
            });
    if (!keys.isEmpty()) {
      LOG.warn("restored {} on {}", keys, Topics.MODELS);
    }
    read();
  }

  /** Whether one of our keys has signed the standing release, or none has. */
  public synchronized boolean sharesKeyWithStanding() {
    List<String> signers = catalog.signers(catalog.lineup().release());
    return signers.isEmpty() || !Collections.disjoint(signers, signer.keyIds());
  }

  /** Refuses to make a release that governors would refuse, or that would undo one unseen. */
  private void checkKeys() {
    if (signer.keys().isEmpty() && !sharesKeyWithStanding()) {
      throw new BadInputException(
          "the standing release is signed, so governors would refuse an unsigned one; give "
              + UserOption.SIGNING_KEY);
    }
    Optional<String> successor = catalog.successorKey();
    if (successor.isPresent()) {
      throw new BadInputException(
          "the key has been rotated, and later releases are signed by "
              + successor.get()
              + " alone; give that key as "
              + UserOption.SIGNING_KEY);
    }
  }

  private <T> T inTurn(Function<Producer<String, byte[]>, T> work) {
    for (int turn = 1; ; turn++) {
      Producer<String, byte[]> producer = newProducer();
      try {
        producer.initTransactions();
        read();
        return work.apply(producer);
      } catch (KafkaException e) {
        if (Causes.of(e).anyMatch(RecordTooLargeException.class::isInstance)) {
          throw new BadInputException(
              "the model is larger than Kafka takes in one record, which is 1 MiB by default; make it smaller, or raise max.message.bytes of "
                  + Topics.MODELS
                  + " and the setting max.request.size",
              e);
        } else if (!isFenced(e) || turn == MAX_TURNS) {
          throw e;
        }
        Worker.pause(Duration.ofMillis(ThreadLocalRandom.current().nextLong(300L * turn)));
      } finally {
        // Nothing is left to send, and the next writer aborts a transaction that failed.
        producer.close(Duration.ZERO);
      }
    }
  }

  private Producer<String, byte[]> newProducer() {
    return new KafkaProducer<>(
        cluster.settings(
            Map.of(),
            Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                TRANSACTIONAL_ID,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                TRANSACTION_TIMEOUT_MS,
                ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                true,
                ProducerConfig.ACKS_CONFIG,
                "all")),
        new StringSerializer(),
        new ByteArraySerializer());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private static void commit(Producer<String, byte[]> producer, Map<String, byte[]> records) {
    producer.beginTransaction();
    records.forEach((key, value) -> producer.send(new ProducerRecord<>(Topics.MODELS, key, value)));
    producer.commitTransaction();
  }

  private static boolean isFenced(Throwable failure) {
    return Causes.of(failure)
        .anyMatch(
            cause ->
                cause instanceof ProducerFencedException
                    || cause instanceof InvalidProducerEpochException
                    || cause instanceof InvalidTxnStateException);
  }

  /** A commit returns a moment before readers can see it. */
  private void awaitVisible(Release release) {
    long deadlineNs = System.nanoTime() + VISIBLE_WITHIN.toNanos();
    while (catalog.lineup().release() < release.getNumber()) {
      if (System.nanoTime() > deadlineNs) {
        throw new KafkaException(
            "release "
                + release.getNumber()
                + " was committed, but does not hold; see 'models list'");
      }
      topic.poll(Duration.ofMillis(100));
    }
  }

  @Override
  public synchronized void close() {
    topic.close();
  }
}

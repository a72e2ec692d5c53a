package io.fleetgov.kafka.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands the records of the models topic to a catalog, and logs refusals. For one thread. */
public final class ModelReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelReader.class);
  private static final int LOGGED_IN_A_ROW = 10;

  private final Cluster cluster;
  private final ModelCatalog catalog;
  private final Map<String, Long> soundOffsets = new HashMap<>();
  private TopicReader reader;
  private long recordsTaken;

  public ModelReader(Cluster cluster, ModelCatalog catalog) {
    // One record at a time bounds the memory, and tells which record is too large for it.
    this.cluster = cluster.with(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    this.catalog = catalog;
    reader = open();
  }

  /** Reads the topic as it stands now. Refusals are counted in the catalog, and not logged. */
  static void readQuietly(Cluster cluster, ModelCatalog catalog) {
    try (ModelReader once = new ModelReader(cluster, catalog)) {
      once.readToEnd(0);
    }
  }

  /**
   * Reads to the topic's end. A retired key can make a long history of refusals, so few are logged.
   */
  public void catchUp() {
    long quietFrom = catalog.refusedRecords() + LOGGED_IN_A_ROW;
    readToEnd(quietFrom);
    if (catalog.refusedRecords() > quietFrom) {
      LOG.warn(
          "refused {} more records of {}", catalog.refusedRecords() - quietFrom, Topics.MODELS);
    }
  }

  /** Takes the records that have arrived, waiting up to a given time if there are none. */
  public void poll(Duration wait) {
    Consumer<ConsumerRecord<byte[], byte[]>> handler = record -> accept(record, Long.MAX_VALUE);
    long before = recordsTaken;
    withinTheHeap(() -> reader.poll(wait, handler));
    while (recordsTaken != before) {
      before = recordsTaken;
      withinTheHeap(() -> reader.readAvailable(handler));
    }
  }

  /** Before any reading. The offset may lie before records that the catalog has taken. */
  public void startAt(long offset) {
    catalog.expectAgain();
    reader.resume(List.of(offset));
  }

  /** Where a release stands in the topic; 0 if this reader has not met it. */
  long offsetOf(long release) {
    return soundOffsets.getOrDefault(ModelCatalog.RELEASE_PREFIX + release, 0L);
  }

  private void readToEnd(long quietFrom) {
    boolean done = false;
    while (!done) {
      done = withinTheHeap(() -> reader.readToEnd(record -> accept(record, quietFrom)));
    }
  }

  /**
   * Kafka's client decompresses a record whole before it can be refused. That one allocation fails
   * and harms nothing else, and the record must not keep a vehicle from the rollback after it.
   */
  private boolean withinTheHeap(Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (OutOfMemoryError e) {
      if (Arrays.stream(e.getStackTrace())
          .noneMatch(frame -> frame.getClassName().endsWith(".DefaultRecord"))) {
        throw e;
      }
      long offset = reader.positions().get(0);
      TopicReader fresh = open();
      reader.close();
      reader = fresh;
      reader.resume(List.of(offset + 1));
      catalog.accept("", null);
      LOG.warn(
          "refused offset {} of {}: a record there is too large for the heap",
          offset,
          Topics.MODELS);
      return false;
    }
  }

  private TopicReader open() {
    return new TopicReader(cluster, Topics.MODELS, ModelCatalog.MAX_RECORD_BYTES);
  }

  private void accept(ConsumerRecord<byte[], byte[]> record, long quietFrom) {
    recordsTaken++;
    String key = record.key() == null ? "" : new String(record.key(), UTF_8);
    Optional<Refusal> refusal = catalog.accept(key, record.value());
    if (refusal.isEmpty()) {
      soundOffsets.put(key, record.offset());
    } else if (catalog.refusedRecords() <= quietFrom) {
      LOG.warn(
          "refused {} at offset {} of {}: {} ({} refused so far)",
          Text.quote(key),
          record.offset(),
          Topics.MODELS,
          refusal.get().detail(),
          catalog.refusedRecords());
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}

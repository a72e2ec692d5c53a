package io.fleetgov.stream.internal.registry;

import io.fleetgov.core.internal.Sha256;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Lets a consumer's records through once their schemas are known. A partition waits at the first
 * record whose schema is not, so its order is kept. Meanwhile the thread goes on polling,
 * committing and deciding its other partitions, and no time-out of Kafka's can run out.
 */
public final class SchemaGate {
  /** Long enough for a registry that is well, so that the records need not be fetched again. */
  private static final Duration BRIEF_WAIT = Duration.ofMillis(200);

  /** Each new id costs a lookup, for which all vehicles of a partition wait. */
  static final int MAX_BAD_IDS = 10;

  private static final Duration BAD_IDS_SPAN = Duration.ofMinutes(1);
  private static final int MAX_SUSPECTS = 10_000;
  private static final WriterSchema MADE_UP =
      WriterSchema.refused(
          "the vehicle has named "
              + MAX_BAD_IDS
              + " unusable schemas within a minute, so this id was not looked up");

  /** The consumer's own operations. */
  public interface Partitions {
    void seek(TopicPartition partition, long offset);

    void pause(Collection<TopicPartition> partitions);

    void resume(Collection<TopicPartition> partitions);

    /** Those that are assigned, and that Kafka Streams has not paused. */
    Set<TopicPartition> running();
  }

  private final SchemaRegistry registry;
  private final Partitions consumer;

  /** The id that each waiting partition waits for. */
  private final Map<TopicPartition, Integer> waiting = new HashMap<>();

  private final Set<TopicPartition> pausedHere = new HashSet<>();

  /** By a digest of the record's key, which may be long. */
  private final Map<String, Set<Integer>> badIds = new HashMap<>();

  private long badIdsSinceNs = System.nanoTime();

  public SchemaGate(SchemaRegistry registry, Partitions consumer) {
    this.registry = registry;
    this.consumer = consumer;
  }

  /** Partitions are paused only during a poll, so that Kafka Streams' own pauses stay its own. */
  public ConsumerRecords<byte[], byte[]> poll(Supplier<ConsumerRecords<byte[], byte[]>> poll) {
    waiting.keySet().retainAll(consumer.running());
    waiting.values().removeIf(id -> registry.find(id).isPresent());
    pausedHere.addAll(waiting.keySet());
    consumer.pause(pausedHere);
    try {
      return admit(poll.get());
    } finally {
      consumer.resume(pausedHere);
      pausedHere.clear();
    }
  }

  /** Kafka Streams has paused these, as it may in a rebalance within a poll. */
  public void notePaused(Collection<TopicPartition> partitions) {
    pausedHere.removeAll(partitions);
  }

  private ConsumerRecords<byte[], byte[]> admit(ConsumerRecords<byte[], byte[]> fetched) {
    if (System.nanoTime() - badIdsSinceNs > BAD_IDS_SPAN.toNanos()
        || badIds.size() > MAX_SUSPECTS) {
      badIds.clear();
      badIdsSinceNs = System.nanoTime();
    }
    long deadlineNs = System.nanoTime() + BRIEF_WAIT.toNanos();
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> admitted = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
    for (TopicPartition partition : fetched.partitions()) {
      for (ConsumerRecord<byte[], byte[]> record : fetched.records(partition)) {
        OptionalInt id = WriterSchema.idOf(record.value());
        if (id.isPresent() && !attach(id.getAsInt(), record, deadlineNs)) {
          waiting.put(partition, id.getAsInt());
          consumer.seek(partition, record.offset());
          // Kafka Streams commits this offset once it has processed the records before it.
          next.put(partition, new OffsetAndMetadata(record.offset(), record.leaderEpoch(), ""));
          break;
        }
        admitted.computeIfAbsent(partition, first -> new ArrayList<>()).add(record);
      }
    }
    return new ConsumerRecords<>(admitted, next);
  }

  private boolean attach(int id, ConsumerRecord<byte[], byte[]> record, long deadlineNs) {
    String vehicle = record.key() == null ? "" : Sha256.of(record.key());
    if (badIds.getOrDefault(vehicle, Set.of()).size() >= MAX_BAD_IDS) {
      record.headers().add(registry.known(id).orElse(MADE_UP));
      return true;
    }
    Optional<WriterSchema> schema = registry.find(id);
    while (schema.isEmpty() && System.nanoTime() - deadlineNs < 0) {
      java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
      schema = registry.find(id);
    }
    if (schema.isPresent() && !schema.get().isReadable()) {
      badIds.computeIfAbsent(vehicle, first -> new HashSet<>()).add(id);
    }
    schema.ifPresent(record.headers()::add);
    return schema.isPresent();
  }
}

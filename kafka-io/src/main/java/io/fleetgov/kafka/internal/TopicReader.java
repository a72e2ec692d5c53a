package io.fleetgov.kafka.internal;

import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Reads the committed records of a whole topic, from its start, outside any consumer group. Records
 * that expire ahead of it are counted in {@link Cluster#expired}.
 */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final String topic;
  private final ExpiredRecords expired;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;

  public TopicReader(Cluster cluster, String topic) {
    this(cluster, topic, Integer.MAX_VALUE);
  }

  /** A longer key or value is cut one byte after {@code maxBytes}. */
  public TopicReader(Cluster cluster, String topic, int maxBytes) {
    this(cluster, topic, maxBytes, any -> true);
  }

  /** Reads only some partitions, of which there must be one at least. */
  public static TopicReader ofPartitions(Cluster cluster, String topic, IntPredicate wanted) {
    return new TopicReader(cluster, topic, Integer.MAX_VALUE, wanted);
  }

  private TopicReader(Cluster cluster, String topic, int maxBytes, IntPredicate wanted) {
    this.topic = topic;
    expired = cluster.expired();
    // Kafka's own reset would pass over expired records in silence.
    consumer = newConsumer(cluster, "none", maxBytes);
    try {
      partitions =
          consumer.partitionsFor(topic).stream()
              .map(PartitionInfo::partition)
              .filter(wanted::test)
              .sorted()
              .map(partition -> new TopicPartition(topic, partition))
              .toList();
    } catch (KafkaException e) {
      consumer.close();
      throw e;
    }
    if (partitions.isEmpty()) {
      consumer.close();
      throw new BadInputException(
          cluster.bootstrapServers()
              + " has no topic "
              + topic
              + "; any fleetgov service makes it");
    }
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  static KafkaConsumer<byte[], byte[]> newConsumer(
      Cluster cluster, String offsetReset, int maxBytes) {
    Map<String, Object> settings =
        cluster.settings(
            // Kafka's 50 MB for a fetch from many partitions would keep the collector busy.
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                200,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                4 << 20),
            Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false,
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false));
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, offsetReset);
    return new KafkaConsumer<>(settings, new BoundedBytes(maxBytes), new BoundedBytes(maxBytes));
  }

  /** Goes on from an offset for each of the topic's partitions. */
  public void resume(List<Long> offsets) {
    partitions.stream()
        .filter(partition -> partition.partition() < offsets.size())
        .forEach(partition -> consumer.seek(partition, offsets.get(partition.partition())));
  }

  /** Goes on from the first records stamped at or after a time, or else from the end. */
  public void seek(Instant time) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    long timeMs = Math.max(0, time.toEpochMilli());
    var found =
        consumer.offsetsForTimes(
            partitions.stream()
                .collect(Collectors.toMap(partition -> partition, partition -> timeMs)));
    ends.forEach(
        (partition, end) -> {
          var first = found.get(partition);
          consumer.seek(partition, first == null ? end : first.offset());
        });
  }

  public void seekToEnd() {
    consumer.endOffsets(partitions).forEach(consumer::seek);
  }

  /** For each partition, the offset at which reading goes on. */
  public List<Long> positions() {
    return partitions.stream().map(consumer::position).toList();
  }

  /** Tells those positions that it knows without asking a broker. */
  public void forEachKnownPosition(BiConsumer<Integer, Long> handler) {
    for (TopicPartition partition : partitions) {
      try {
        handler.accept(partition.partition(), consumer.position(partition, Duration.ZERO));
      } catch (TimeoutException notYet) {
        // A later poll finds it.
      }
    }
  }

  /** Whether some {@link #positions()} have reached these offsets, given by partition. */
  public static boolean covers(List<Long> positions, List<Long> offsets) {
    return IntStream.range(0, offsets.size())
        .allMatch(i -> offsets.get(i) <= (i < positions.size() ? positions.get(i) : 0));
  }

  /** For each partition, one past the last committed record. */
  public List<Long> ends() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    return partitions.stream().map(partition -> ends.getOrDefault(partition, 0L)).toList();
  }

  /** The sum of the end offsets, which retention does not lower. */
  public long recordsEverWritten() {
    return consumer.endOffsets(partitions).values().stream().mapToLong(Long::longValue).sum();
  }

  /** Hands over the next records, waiting briefly if there are none. */
  public void poll(Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    poll(POLL, handler);
  }

  /** The same, waiting up to a given time. */
  public void poll(Duration wait, Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    try {
      consumer.poll(wait).forEach(handler);
    } catch (OffsetOutOfRangeException gone) {
      if (gone instanceof LogTruncationException cut && !cut.divergentOffsets().isEmpty()) {
        cut.divergentOffsets().forEach(consumer::seek);
        return;
      }
      Map<TopicPartition, Long> wanted = gone.offsetOutOfRangePartitions();
      consumer
          .beginningOffsets(wanted.keySet())
          .forEach(
              (partition, first) -> {
                expired.add(partition, wanted.getOrDefault(partition, first), first);
                consumer.seek(partition, first);
              });
    }
  }

  /**
   * Of the partitions' last committed records, the one with the latest time. It reads to the end.
   */
  public Optional<ConsumerRecord<byte[], byte[]>> latest() {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<Integer, ConsumerRecord<byte[], byte[]>> last = new HashMap<>();
    // A partition ends in the markers of transactions, and perhaps in aborted records.
    List<TopicPartition> unseen = new ArrayList<>(partitions);
    for (long back = 8; !unseen.isEmpty(); back *= 16) {
      List<TopicPartition> whole = new ArrayList<>();
      for (TopicPartition partition : unseen) {
        long start = starts.getOrDefault(partition, 0L);
        long from = Math.max(start, ends.getOrDefault(partition, 0L) - back);
        consumer.seek(partition, from);
        if (from == start) {
          whole.add(partition);
        }
      }
      readToEnd(record -> last.put(record.partition(), record));
      unseen.removeIf(each -> whole.contains(each) || last.containsKey(each.partition()));
    }
    return last.values().stream().max(Comparator.comparingLong(ConsumerRecord::timestamp));
  }

  /** Hands over the records that have already arrived. */
  public void readAvailable(Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    poll(Duration.ZERO, handler);
  }

  /** Hands over at least every record that was committed before this call. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    long lastProgressNs = System.nanoTime();
    while (partitions.stream().anyMatch(p -> consumer.position(p) < ends.getOrDefault(p, 0L))) {
      List<Long> before = positions();
      poll(handler);
      if (!before.equals(positions())) {
        lastProgressNs = System.nanoTime();
      } else if (System.nanoTime() - lastProgressNs > PATIENCE.toNanos()) {
        throw new TimeoutException("reading " + topic + " has stalled");
      }
    }
  }

  @Override
  public void close() {
    // It has nothing to commit, and a fetch that is waiting would only hold the closing up.
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}

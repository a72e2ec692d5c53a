package io.fleetgov.kafka.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Fetches committed records from any offset of any partition. It belongs to one thread. */
public final class PartitionFetcher implements AutoCloseable {
  /** Some records in order, the offset at which to go on, and whether all before it had expired. */
  public record Batch(List<ConsumerRecord<byte[], byte[]>> records, long next, boolean expired) {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private Duration patience;

  /** A call that Kafka has not answered within {@code patience} throws its time-out. */
  public PartitionFetcher(Cluster cluster, int fetchBytes, Duration patience) {
    this.patience = patience;
    // A fetch that waits at one partition's end holds up the next one's.
    consumer =
        TopicReader.newConsumer(
            cluster.withDefaults(
                Map.of(
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                    1,
                    ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                    fetchBytes)),
            "none",
            Integer.MAX_VALUE);
  }

  public void setPatience(Duration time) {
    patience = time;
  }

  /**
   * For an offset before the partition's end. One that has expired gives no records, and the first
   * that is left.
   */
  public Batch fetch(TopicPartition partition, long from) {
    if (!consumer.assignment().contains(partition)) {
      consumer.assign(List.of(partition));
      consumer.seek(partition, from);
    } else if (consumer.position(partition, patience) != from) {
      consumer.seek(partition, from);
    }
    for (long deadlineNs = System.nanoTime() + patience.toNanos();
        System.nanoTime() < deadlineNs; ) {
      try {
        List<ConsumerRecord<byte[], byte[]>> records =
            consumer.poll(Duration.ofMillis(5)).records(partition);
        long next = consumer.position(partition, patience);
        if (next > from) {
          return new Batch(records, next, false);
        }
      } catch (OffsetOutOfRangeException gone) {
        consumer.assign(List.of());
        long firstLeft = starts(List.of(partition)).getOrDefault(partition, from);
        if (firstLeft <= from) {
          throw new TimeoutException(partition + " has lost its newest records", gone);
        }
        return new Batch(List.of(), firstLeft, true);
      }
    }
    throw new TimeoutException("reading " + partition.topic() + " has stalled");
  }

  public Map<TopicPartition, Long> starts(List<TopicPartition> partitions) {
    return consumer.beginningOffsets(partitions, patience);
  }

  /** One past the last committed records. */
  public Map<TopicPartition, Long> ends(List<TopicPartition> partitions) {
    return consumer.endOffsets(partitions, patience);
  }

  /** Those that can be read just now. One that cannot would make a question about all time out. */
  public List<TopicPartition> withLeaders(List<TopicPartition> partitions) {
    Set<TopicPartition> led =
        partitions.stream()
            .map(TopicPartition::topic)
            .distinct()
            .flatMap(topic -> consumer.partitionsFor(topic, patience).stream())
            .filter(each -> each.leader() != null && !each.leader().isEmpty())
            .map(each -> new TopicPartition(each.topic(), each.partition()))
            .collect(Collectors.toSet());
    return partitions.stream().filter(led::contains).toList();
  }

  /** When the oldest record that is left was stamped, or 0. */
  public long oldestMs(TopicPartition partition) {
    OffsetAndTimestamp found =
        consumer.offsetsForTimes(Map.of(partition, 0L), patience).get(partition);
    return found == null ? 0 : found.timestamp();
  }

  /** The first record that is stamped at or after a time, if there is one. */
  public OptionalLong offsetAt(TopicPartition partition, long timeMs) {
    OffsetAndTimestamp found =
        consumer.offsetsForTimes(Map.of(partition, Math.max(0, timeMs)), patience).get(partition);
    return found == null ? OptionalLong.empty() : OptionalLong.of(found.offset());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}

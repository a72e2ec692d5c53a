package io.fleetgov.kafka.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Fetches a few records whose offsets are known, without reading all that lies between. */
public final class RecordPicker implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Reading on over this many records costs less than a new fetch. */
  private static final int NEAR = 50;

  private final KafkaConsumer<byte[], byte[]> consumer;

  public RecordPicker(Cluster cluster) {
    consumer =
        TopicReader.newConsumer(
            cluster.withDefaults(
                Map.of(
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                    10,
                    ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                    128 << 10)),
            "earliest",
            Integer.MAX_VALUE);
  }

  /** The values in order, less those that retention has deleted. */
  public List<byte[]> pick(TopicPartition partition, NavigableSet<Long> offsets) {
    List<byte[]> values = new ArrayList<>();
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    consumer.assign(List.of(partition));
    long position = Long.MIN_VALUE;
    for (long wanted : offsets) {
      if (position < wanted - NEAR) {
        consumer.seek(partition, wanted);
        position = wanted;
      }
      while (position <= wanted) {
        if (System.nanoTime() > deadlineNs) {
          throw new org.apache.kafka.common.errors.TimeoutException(
              "Kafka has not answered in time");
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (offsets.contains(record.offset())) {
            values.add(record.value());
          }
        }
        position = consumer.position(partition, PATIENCE);
      }
    }
    return values;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.BoundedBytes;
import io.fleetgov.kafka.internal.ExpiredRecords;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * The stream governor's own consumer. It bounds what it copies, and counts what has expired unread.
 */
final class TelemetryConsumer extends KafkaConsumer<byte[], byte[]> {
  private final ExpiredRecords expired;

  TelemetryConsumer(Map<String, Object> settings, ExpiredRecords expired) {
    super(
        settings, new BoundedBytes(FrameLimits.MAX_BYTES), new BoundedBytes(FrameLimits.MAX_BYTES));
    this.expired = expired;
  }

  /** Kafka Streams calls this where its offset is gone, and where it has none yet. */
  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> committed = committed(Set.copyOf(partitions));
    beginningOffsets(partitions)
        .forEach(
            (partition, first) -> {
              OffsetAndMetadata done = committed.get(partition);
              expired.add(partition, done == null ? 0 : done.offset(), first);
            });
    super.seekToBeginning(partitions);
  }
}

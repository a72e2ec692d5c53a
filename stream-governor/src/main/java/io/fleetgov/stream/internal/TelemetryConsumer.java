package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.BoundedBytes;
import io.fleetgov.kafka.internal.ExpiredRecords;
import io.fleetgov.schemas.internal.format.FrameLimits;
import io.fleetgov.stream.internal.registry.SchemaGate;
import io.fleetgov.stream.internal.registry.SchemaRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The stream governor's own consumer. It bounds what it copies, counts what has expired unread, and
 * holds records back until their schemas are known.
 */
final class TelemetryConsumer extends KafkaConsumer<byte[], byte[]> {
  private final ExpiredRecords expired;

  private final @Nullable SchemaGate gate;

  TelemetryConsumer(
      Map<String, Object> settings, ExpiredRecords expired, @Nullable SchemaRegistry registry) {
    super(
        settings, new BoundedBytes(FrameLimits.MAX_BYTES), new BoundedBytes(FrameLimits.MAX_BYTES));
    this.expired = expired;
    gate = registry == null ? null : new SchemaGate(registry, new OwnPartitions());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    return gate == null ? super.poll(timeout) : gate.poll(() -> super.poll(timeout));
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    super.pause(partitions);
    if (gate != null) {
      gate.notePaused(partitions);
    }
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

  private final class OwnPartitions implements SchemaGate.Partitions {
    @Override
    public void seek(TopicPartition partition, long offset) {
      TelemetryConsumer.this.seek(partition, offset);
    }

    @Override
    public void pause(Collection<TopicPartition> partitions) {
      TelemetryConsumer.super.pause(partitions);
    }

    /** A poll may have taken some of them away. */
    @Override
    public void resume(Collection<TopicPartition> partitions) {
      TelemetryConsumer.this.resume(partitions.stream().filter(assignment()::contains).toList());
    }

    @Override
    public Set<TopicPartition> running() {
      Set<TopicPartition> running = new HashSet<>(assignment());
      running.removeAll(paused());
      return running;
    }
  }
}

package io.fleetgov.kafka.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** The timestamps of the first and the newest record that a topic retains. */
public record TopicSpan(Instant first, Instant last) {
  /** Empty for a topic with no records. */
  public static Optional<TopicSpan> of(Cluster cluster, String topic) {
    try (Admin admin = cluster.newAdmin()) {
      return of(admin, topic);
    }
  }

  public static Optional<TopicSpan> of(Admin admin, String topic) {
    List<TopicPartition> partitions = AdminCalls.partitions(admin, topic);
    OptionalLong firstMs = timestamps(admin, partitions, OffsetSpec.forTimestamp(0)).min();
    OptionalLong lastMs = timestamps(admin, partitions, OffsetSpec.maxTimestamp()).max();
    return firstMs.isPresent() && lastMs.isPresent()
        ? Optional.of(
            new TopicSpan(
                Instant.ofEpochMilli(firstMs.getAsLong()),
                Instant.ofEpochMilli(lastMs.getAsLong())))
        : Optional.empty();
  }

  private static LongStream timestamps(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which) {
    return AdminCalls.await(AdminCalls.offsets(admin, partitions, which).all()).values().stream()
        .mapToLong(ListOffsetsResultInfo::timestamp)
        .filter(timeMs -> timeMs >= 0);
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** How far the stream governors are behind. */
public final class Backlog {
  private Backlog() {}

  /** Telemetry records that no governor has committed yet. */
  public static long frames(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      return frames(admin);
    }
  }

  /** The same, for a caller that asks often. */
  public static long frames(Admin admin) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        AdminCalls.await(
            admin
                .listConsumerGroupOffsets(StreamsSettings.APPLICATION_ID)
                .partitionsToOffsetAndMetadata());
    List<TopicPartition> partitions = AdminCalls.partitions(admin, Topics.TELEMETRY);
    ListOffsetsResult starts = AdminCalls.offsets(admin, partitions, OffsetSpec.earliest());
    ListOffsetsResult ends = AdminCalls.offsets(admin, partitions, OffsetSpec.latest());
    long waiting = 0;
    for (TopicPartition partition : partitions) {
      OffsetAndMetadata done = committed.get(partition);
      long start = AdminCalls.await(starts.partitionResult(partition)).offset();
      long end = AdminCalls.await(ends.partitionResult(partition)).offset();
      waiting += end - Math.max(start, done == null ? 0 : done.offset());
    }
    return waiting;
  }

  /**
   * The stream threads of all governors together. One that has crashed counts until it times out.
   */
  public static int threads(Admin admin) {
    try {
      return AdminCalls.await(
              admin.describeConsumerGroups(List.of(StreamsSettings.APPLICATION_ID)).all())
          .values()
          .stream()
          .mapToInt(group -> group.members().size())
          .sum();
    } catch (GroupIdNotFoundException noneHasRun) {
      return 0;
    }
  }
}

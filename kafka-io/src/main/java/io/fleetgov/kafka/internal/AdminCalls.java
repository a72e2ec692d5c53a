package io.fleetgov.kafka.internal;

import io.fleetgov.schemas.internal.BadInputException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Questions to the admin client, and waiting for its answers. */
public final class AdminCalls {
  private AdminCalls() {}

  public static TopicDescription describe(Admin admin, String topic) {
    return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().iterator().next();
  }

  public static List<TopicPartition> partitions(Admin admin, String topic) {
    return describeNeeded(admin, topic).partitions().stream()
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }

  /** A topic that is missing is the user's to mend. */
  public static TopicDescription describeNeeded(Admin admin, String topic) {
    try {
      return describe(admin, topic);
    } catch (UnknownTopicOrPartitionException e) {
      throw new BadInputException(
          "the cluster has no topic " + topic + "; any fleetgov service makes it", e);
    }
  }

  public static ListOffsetsResult offsets(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which) {
    return admin.listOffsets(
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)));
  }

  /** Returns the answer, or throws Kafka's own exception. */
  public static <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KafkaException(e);
    }
  }

  /** By partition, one past the last record that is written so far, committed or not. */
  public static List<Long> ends(Admin admin, String topic) {
    List<TopicPartition> partitions = partitions(admin, topic);
    ListOffsetsResult ends = offsets(admin, partitions, OffsetSpec.latest());
    return partitions.stream().map(each -> await(ends.partitionResult(each)).offset()).toList();
  }
}

package io.fleetgov.kafka.internal.summary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.StoredSummary;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.Topics;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * How summaries lie in their topic, which has a partition for each {@link Level} of each partition
 * of the decisions.
 *
 * @param decisionsId Kafka's id of the decisions topic
 * @param partitions those of the decisions
 * @param whyUnusable what keeps this user from the summaries, if anything does
 */
public record SummaryTopic(String decisionsId, int partitions, Optional<String> whyUnusable) {
  public static final String NAME = "fleetgov.summaries";

  /** A decision has this header if a summary was committed with it. */
  public static final String SUMMED_HEADER = "fleetgov.summed";

  /** Under Kafka's default limit on a record. A larger summary goes in several. */
  private static final int PIECE_BYTES = 900_000;

  /** A record's key, by which a reader passes over a summary without decoding it. */
  record Key(String decisionsId, long first, long end, int piece, int pieces) {
    private static final Pattern FORM =
        Pattern.compile("([^/]+)/(\\d{1,18})-(\\d{1,18})/(\\d{1,4})/(\\d{1,4})");

    static Optional<Key> of(byte @Nullable [] key) {
      return Optional.ofNullable(key)
          .map(bytes -> FORM.matcher(new String(bytes, UTF_8)))
          .filter(Matcher::matches)
          .map(
              found ->
                  new Key(
                      found.group(1),
                      Long.parseLong(found.group(2)),
                      Long.parseLong(found.group(3)),
                      Integer.parseInt(found.group(4)),
                      Integer.parseInt(found.group(5))));
    }

    byte[] toBytes() {
      return (decisionsId + "/" + first + "-" + end + "/" + piece + "/" + pieces).getBytes(UTF_8);
    }

    Key next() {
      return new Key(decisionsId, first, end, piece + 1, pieces);
    }
  }

  /** As the cluster has it now, for a user who wants to read it or to write it. */
  public static SummaryTopic describe(Cluster cluster, AclOperation wanted) {
    try (Admin admin = cluster.newAdmin()) {
      TopicDescription decisions = AdminCalls.describeNeeded(admin, Topics.DECISIONS);
      int partitions = decisions.partitions().size();
      return new SummaryTopic(
          decisions.topicId().toString(), partitions, whyUnusable(admin, wanted, partitions));
    }
  }

  public static int partitionsFor(int partitionsOfDecisions) {
    return Level.ALL.size() * partitionsOfDecisions;
  }

  /** They must be sent in order, in one transaction. */
  public List<ProducerRecord<byte[], byte[]>> recordsOf(StoredSummary summary, PlantSpec plant) {
    byte[] value = summary.encode(decisionsId, plant);
    int pieces = (value.length + PIECE_BYTES - 1) / PIECE_BYTES;
    return IntStream.range(0, pieces)
        .mapToObj(
            piece ->
                new ProducerRecord<>(
                    NAME,
                    partitionOf(summary.level(), summary.partition()).partition(),
                    summary.fleet().lastMs(),
                    new Key(
                            decisionsId,
                            summary.coverage().first(),
                            summary.coverage().end(),
                            piece + 1,
                            pieces)
                        .toBytes(),
                    Arrays.copyOfRange(
                        value,
                        piece * PIECE_BYTES,
                        Math.min(value.length, (piece + 1) * PIECE_BYTES))))
        .toList();
  }

  TopicPartition partitionOf(Level level, int partitionOfDecisions) {
    return new TopicPartition(NAME, level.number() * partitions + partitionOfDecisions);
  }

  private static Optional<String> whyUnusable(Admin admin, AclOperation wanted, int partitions) {
    try {
      TopicDescription topic =
          AdminCalls.await(
                  admin
                      .describeTopics(
                          List.of(NAME),
                          new DescribeTopicsOptions().includeAuthorizedOperations(true))
                      .allTopicNames())
              .values()
              .iterator()
              .next();
      if (topic.authorizedOperations() != null && !topic.authorizedOperations().contains(wanted)) {
        throw new TopicAuthorizationException(NAME);
      }
      return topic.partitions().size() == partitionsFor(partitions)
          ? Optional.empty()
          : Optional.of(
              NAME
                  + " has "
                  + topic.partitions().size()
                  + " partitions, and needs "
                  + partitionsFor(partitions));
    } catch (UnknownTopicOrPartitionException e) {
      return Optional.of("the cluster has no topic " + NAME + ", which 'fleetgov topics' makes");
    } catch (AuthorizationException e) {
      return Optional.of(
          "the ACLs do not let this user " + wanted.name().toLowerCase(Locale.ROOT) + " " + NAME);
    }
  }
}

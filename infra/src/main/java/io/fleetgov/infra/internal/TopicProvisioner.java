package io.fleetgov.infra.internal;

import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes fleetgov's topics. Any number of processes may do so, at any time. */
public final class TopicProvisioner {
  private static final Logger LOG = LoggerFactory.getLogger(TopicProvisioner.class);
  private static final int MAX_METADATA_WAITS = 100;

  private TopicProvisioner() {}

  /**
   * Makes the missing topics, as far as the ACLs allow. Others stay as they are.
   *
   * @param needed those that the caller cannot do without, which are checked and returned
   */
  public static List<TopicFacts> ensureTopics(
      Cluster cluster, TopicLayout layout, List<String> needed) {
    try (Admin admin = cluster.newAdmin()) {
      Set<String> visible = AdminCalls.await(admin.listTopics().names());
      int brokers = brokers(admin);
      List<String> missing =
          TopicLayout.NAMES.stream().filter(name -> !visible.contains(name)).toList();
      missing.forEach(
          name -> {
            if (plan(admin, layout, name, brokers)
                .filter(topic -> wasMade(admin, topic, brokers))
                .isPresent()) {
              awaitKnown(admin, name);
            } else if (needed.contains(name)) {
              throw new BadInputException(
                  "the topic "
                      + name
                      + " is missing or hidden from this user, who may not make it; run 'fleetgov topics' as an administrator, and check the ACLs");
            }
          });
      List<TopicFacts> topics = needed.stream().map(name -> awaitKnown(admin, name)).toList();
      topics.forEach(topic -> check(topic, layout, brokers));
      return topics;
    }
  }

  /**
   * The summaries follow the decisions as they stand, so they cannot be made by one who sees none.
   */
  private static Optional<NewTopic> plan(
      Admin admin, TopicLayout layout, String name, int brokers) {
    if (!name.equals(SummaryTopic.NAME)) {
      return Optional.of(layout.topic(name, brokers));
    }
    try {
      return Optional.of(layout.summaries(awaitKnown(admin, Topics.DECISIONS), brokers));
    } catch (AuthorizationException | UnknownTopicOrPartitionException hidden) {
      return Optional.empty();
    }
  }

  /** With those that are down just now, or a restart would leave new topics with too few copies. */
  private static int brokers(Admin admin) {
    try {
      return AdminCalls.await(
              admin
                  .describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                  .nodes())
          .size();
    } catch (UnsupportedVersionException beforeKafka4) {
      return AdminCalls.await(admin.describeCluster().nodes()).size();
    }
  }

  private static boolean wasMade(Admin admin, NewTopic topic, int brokers) {
    try {
      AdminCalls.await(admin.createTopics(List.of(topic)).all());
      return true;
    } catch (TopicExistsException byAnotherService) {
      return true;
    } catch (AuthorizationException e) {
      return false;
    } catch (InvalidReplicationFactorException e) {
      throw new BadInputException(
          UserOption.REPLICATION
              + " is more than the cluster's "
              + brokers
              + " broker(s) can hold; lower it, or start the others",
          e);
    } catch (InvalidConfigurationException e) {
      Map<String, String> older = new HashMap<>(topic.configs());
      if (older.remove(TopicSafeguards.SIZE_LIMIT) == null) {
        throw e;
      }
      return wasMade(admin, topic.configs(older), brokers);
    }
  }

  /** The controller confirms a topic a moment before the brokers have heard of it. */
  private static TopicFacts awaitKnown(Admin admin, String name) {
    for (int waits = 0; ; waits++) {
      try {
        return TopicFacts.read(admin, name);
      } catch (UnknownTopicOrPartitionException e) {
        if (waits == MAX_METADATA_WAITS) {
          throw e;
        }
        Worker.pause(Duration.ofMillis(100));
      }
    }
  }

  private static void check(TopicFacts topic, TopicLayout asked, int brokers) {
    String policy = topic.cleanupPolicy().orElse("compact");
    if (topic.name().equals(Topics.MODELS) && !policy.equals("compact")) {
      throw new BadInputException(
          Text.format(
              "the topic %s has cleanup.policy=%s, so the model in service would expire; set it to compact",
              Topics.MODELS, policy));
    }
    if (topic.replicas() == 1 && brokers > 1 && asked.replicas() == null) {
      LOG.warn("the topic {} has one replica, and is lost with its broker", topic.name());
    }
    warnIfOther(topic, UserOption.REPLICATION, asked.replicas(), topic.replicas());
    if (TopicLayout.STREAMS.contains(topic.name())) {
      warnIfOther(topic, UserOption.PARTITIONS, asked.partitions(), topic.partitions());
      if (!topic.settings().isEmpty()) {
        Duration wanted = asked.retention();
        warnIfOther(
            topic,
            UserOption.RETENTION,
            wanted == null ? null : wanted.toSeconds(),
            topic.retention().map(Duration::toSeconds).orElse(-1L));
      }
    }
  }

  private static void warnIfOther(
      TopicFacts topic, UserOption option, @Nullable Number asked, Number actual) {
    if (asked != null && asked.longValue() != actual.longValue()) {
      LOG.warn(
          "{} {} is only for new topics: {} exists, and stays at {}",
          option,
          asked,
          topic.name(),
          actual);
    }
  }
}

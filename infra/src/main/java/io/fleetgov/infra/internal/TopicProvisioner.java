package io.fleetgov.infra.internal;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.kafka.AdminCalls;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.TopicDefaults;
import io.fleetgov.schemas.internal.kafka.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Makes fleetgov's topics. Any number of processes may do so, at any time. */
public final class TopicProvisioner {
  private static final int PARTITIONS = TopicDefaults.PARTITIONS;

  /** How long a good model outlives a bad record under its key, for the trainer to restore it. */
  private static final Duration MODEL_COMPACTION_LAG = Duration.ofDays(30);

  private static final int MAX_METADATA_WAITS = 100;

  private TopicProvisioner() {}

  /** Makes the missing topics, with the cluster's default replication. Others stay as they are. */
  public static void ensureTopics(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      Set<String> existing = AdminCalls.await(admin.listTopics().names());
      List<NewTopic> missing = topics().filter(topic -> !existing.contains(topic.name())).toList();
      for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
        try {
          AdminCalls.await(creation);
        } catch (TopicExistsException madeMeanwhile) {
          // By another service that started at the same time.
        }
      }
      awaitKnown(admin);
      requireModelsKept(admin);
    }
  }

  private static Stream<NewTopic> topics() {
    return Stream.of(
        topic(Topics.TELEMETRY, PARTITIONS, Map.of()),
        topic(Topics.DECISIONS, PARTITIONS, Map.of()),
        topic(Topics.LABELS, PARTITIONS, Map.of()),
        // A dead letter wraps a record that may itself be as large as Kafka allows.
        topic(Topics.DEAD_LETTERS, 1, Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + (8 << 20))),
        topic(Topics.SNAPSHOTS, 1, Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, "compact")),
        topic(
            Topics.MODELS,
            1,
            Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                "compact",
                TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
                "" + MODEL_COMPACTION_LAG.toMillis())));
  }

  private static NewTopic topic(String name, int partitions, Map<String, String> settings) {
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(settings);
  }

  /** The controller confirms a topic a moment before the brokers have heard of it. */
  private static void awaitKnown(Admin admin) {
    for (int waits = 0; ; waits++) {
      try {
        AdminCalls.await(
            admin.describeTopics(topics().map(NewTopic::name).toList()).allTopicNames());
        return;
      } catch (UnknownTopicOrPartitionException e) {
        if (waits == MAX_METADATA_WAITS) {
          throw e;
        }
        Worker.pause(Duration.ofMillis(100));
      }
    }
  }

  private static void requireModelsKept(Admin admin) {
    ConfigResource models = new ConfigResource(ConfigResource.Type.TOPIC, Topics.MODELS);
    for (Config config : AdminCalls.await(admin.describeConfigs(List.of(models)).all()).values()) {
      String policy = config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value();
      if (!policy.equals("compact")) {
        throw new BadInputException(
            Text.format(
                "the topic %s has cleanup.policy=%s, so the model in service would expire; set it to"
                    + " compact",
                Topics.MODELS, policy));
      }
    }
  }
}

package io.fleetgov.infra.internal;

import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topics' settings that keep one faulty sender from harming the fleet. */
public final class TopicSafeguards {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSafeguards.class);

  /** Brokers before Kafka 4.4 may not know it. */
  static final String SIZE_LIMIT = TopicConfig.MAX_DECOMPRESSED_MESSAGE_BYTES_CONFIG;

  /** For a record's key and headers. */
  private static final int SLACK_BYTES = 4 << 10;

  /** A setting that a topic needs, and what happens without it. */
  public record Safeguard(String topic, String key, String value, String risk) {
    public String setting() {
      return key + "=" + value;
    }

    /** A limit may be tighter than is needed. */
    private boolean isMetBy(String actual) {
      return key.equals(SIZE_LIMIT)
          ? Long.parseLong(actual) <= Long.parseLong(value)
          : actual.equals(value);
    }
  }

  private static final List<Safeguard> ALL =
      List.of(
          new Safeguard(
              Topics.TELEMETRY,
              TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
              "LogAppendTime",
              "a vehicle with a wrong clock is refused, or its frames expire early"),
          new Safeguard(
              Topics.TELEMETRY,
              SIZE_LIMIT,
              "" + (FrameLimits.MAX_BYTES + SLACK_BYTES),
              "one compressed record can exhaust a governor's heap"),
          new Safeguard(
              Topics.MODELS,
              SIZE_LIMIT,
              "" + (ModelCatalog.MAX_RECORD_BYTES + SLACK_BYTES),
              "one compressed record can exhaust a vehicle's heap"),
          new Safeguard(
              Topics.PACKAGES,
              SIZE_LIMIT,
              "" + (ReleasePackage.MAX_BYTES + SLACK_BYTES),
              "one compressed record can exhaust a vehicle's heap"));

  private TopicSafeguards() {}

  static Map<String, String> settingsOf(String topic) {
    return ALL.stream()
        .filter(each -> each.topic.equals(topic))
        .collect(Collectors.toMap(Safeguard::key, Safeguard::value));
  }

  /** Those that a topic could have and has not. None where the ACLs hide its settings. */
  public static List<Safeguard> lackedBy(TopicFacts topic) {
    return ALL.stream()
        .filter(each -> each.topic.equals(topic.name()))
        .filter(each -> !each.isMetBy(topic.settings().getOrDefault(each.key, each.value)))
        .toList();
  }

  /** Says what a topic lacks, or that this cannot be told. */
  public static void warnOf(TopicFacts topic) {
    if (settingsOf(topic.name()).isEmpty()) {
      return;
    } else if (topic.settings().isEmpty()) {
      LOG.info("the ACLs hide the settings of {}; 'fleetgov topics' checks them", topic.name());
    } else if (!topic.settings().containsKey(SIZE_LIMIT)) {
      LOG.warn(
          "these brokers have no {}, so one compressed record on {} can exhaust a reader's heap; upgrade them to Kafka 4.4",
          SIZE_LIMIT,
          topic.name());
    }
    lackedBy(topic)
        .forEach(
            lacked ->
                LOG.warn(
                    "the topic {} lacks {}, so {}; run '{}'",
                    lacked.topic,
                    lacked.setting(),
                    lacked.risk,
                    UserOption.APPLY_TOPIC_SETTINGS));
  }

  /** Sets what the topics lack, and nothing else. Returns what it has set. */
  public static List<Safeguard> apply(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      List<Safeguard> lacking =
          ALL.stream()
              .map(Safeguard::topic)
              .distinct()
              .map(name -> requireVisible(TopicFacts.read(admin, name)))
              .flatMap(topic -> lackedBy(topic).stream())
              .toList();
      for (Safeguard lacked : lacking) {
        AlterConfigOp set =
            new AlterConfigOp(new ConfigEntry(lacked.key, lacked.value), AlterConfigOp.OpType.SET);
        AdminCalls.await(
            admin
                .incrementalAlterConfigs(
                    Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, lacked.topic), List.of(set)))
                .all());
        // The controller confirms a change a moment before the brokers have heard of it.
        for (int waits = 0;
            waits < 100 && lackedBy(TopicFacts.read(admin, lacked.topic)).contains(lacked);
            waits++) {
          Worker.pause(Duration.ofMillis(100));
        }
      }
      return lacking;
    }
  }

  private static TopicFacts requireVisible(TopicFacts topic) {
    if (topic.settings().isEmpty()) {
      throw new BadInputException(
          "the ACLs hide the settings of "
              + topic.name()
              + "; changing them needs DescribeConfigs and AlterConfigs");
    }
    return topic;
  }
}

package io.fleetgov.infra.internal;

import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * What an operator asks of the topics that are yet to be made. Null is the default for the cluster.
 *
 * @param partitions of telemetry, decisions and labels
 * @param retention of those three
 */
public record TopicLayout(
    @Nullable Integer partitions, @Nullable Integer replicas, @Nullable Duration retention) {
  public static final TopicLayout DEFAULT = new TopicLayout(null, null, null);

  static final List<String> STREAMS = List.of(Topics.TELEMETRY, Topics.DECISIONS, Topics.LABELS);

  public static final List<String> NAMES =
      List.of(
          Topics.TELEMETRY,
          Topics.DECISIONS,
          Topics.LABELS,
          Topics.DEAD_LETTERS,
          Topics.SNAPSHOTS,
          Topics.MODELS,
          Topics.PACKAGES,
          SummaryTopic.NAME);

  /** A shared cluster's own default may be hours, which a stopped service would outlast. */
  private static final Duration CLUSTER_RETENTION = Duration.ofDays(7);

  /** As long as a resent sample is told from a new one. */
  private static final Duration LETTER_RETENTION = Duration.ofDays(30);

  /** How long a good model outlives a bad record under its key, for the trainer to restore it. */
  private static final Duration MODEL_COMPACTION_LAG = Duration.ofDays(30);

  NewTopic topic(String name, int brokers) {
    int copies = replicas != null ? replicas : Math.min(TopicDefaults.REPLICAS, brokers);
    Map<String, String> settings = new HashMap<>(ownSettings(name, brokers));
    settings.putAll(TopicSafeguards.settingsOf(name));
    settings.put(
        TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "" + TopicDefaults.minInSyncReplicas(copies));
    settings.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
    int usual = brokers > 1 ? TopicDefaults.CLUSTER_PARTITIONS : TopicDefaults.PARTITIONS;
    int count = STREAMS.contains(name) ? Objects.requireNonNullElse(partitions, usual) : 1;
    return new NewTopic(name, count, (short) copies).configs(settings);
  }

  /** They are laid out by the decisions' partitions, and last as long as the decisions. */
  NewTopic summaries(TopicFacts decisions, int brokers) {
    NewTopic like = topic(SummaryTopic.NAME, brokers);
    Map<String, String> settings = new HashMap<>(like.configs());
    Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.SEGMENT_MS_CONFIG)
        .filter(decisions.settings()::containsKey)
        .forEach(key -> settings.put(key, decisions.settings().get(key)));
    return new NewTopic(
            SummaryTopic.NAME,
            SummaryTopic.partitionsFor(decisions.partitions()),
            like.replicationFactor())
        .configs(settings);
  }

  private Map<String, String> ownSettings(String name, int brokers) {
    return switch (name) {
      // A dead letter wraps a record that may itself be as large as Kafka allows.
      case Topics.DEAD_LETTERS ->
          Map.of(
              TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
              "" + (8 << 20),
              TopicConfig.RETENTION_MS_CONFIG,
              "" + LETTER_RETENTION.toMillis());
      case Topics.SNAPSHOTS, Topics.PACKAGES ->
          Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, "compact");
      case Topics.MODELS ->
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG,
              "compact",
              TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
              "" + MODEL_COMPACTION_LAG.toMillis());
      default ->
          retention == null && brokers == 1
              ? Map.of()
              : streamRetention(Objects.requireNonNullElse(retention, CLUSTER_RETENTION));
    };
  }

  /** Only closed segments are deleted, so none may stay open for much of the retention. */
  private static Map<String, String> streamRetention(Duration kept) {
    return Map.of(
        TopicConfig.RETENTION_MS_CONFIG, "" + kept.toMillis(),
        TopicConfig.SEGMENT_MS_CONFIG, "" + Math.max(60_000, kept.toMillis() / 7));
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/** The settings of Kafka Streams that the stream governor runs with. */
public final class StreamsSettings {
  /** Names the consumer group and the changelog topics, so it must never change. */
  static final String APPLICATION_ID = "fleetgov-governor";

  /** Decisions become visible this often. Shorter, and commits take a core from governing. */
  private static final int COMMIT_INTERVAL_MS = 250;

  private StreamsSettings() {}

  /** The keys that Kafka Streams knows. */
  public static ConfigDef definition() {
    return StreamsConfig.configDef();
  }

  /** The same cluster, for a governor that commits this often. */
  public static Cluster committingEvery(Duration interval, Cluster cluster) {
    return cluster.with(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, interval.toMillis());
  }

  /** With no kernel every frame is costly, and Streams commits only between batches of records. */
  static Cluster oneFrameAtATime(Cluster cluster) {
    return cluster.withDefaults(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1));
  }

  static Map<String, Object> of(
      Cluster cluster, Path stateFolder, int threads, int telemetryReplicas) {
    return cluster.settings(
        defaults(cluster, telemetryReplicas),
        Map.of(
            StreamsConfig.APPLICATION_ID_CONFIG,
            APPLICATION_ID,
            StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
            StreamsConfig.EXACTLY_ONCE_V2,
            StreamsConfig.STATE_DIR_CONFIG,
            stateFolder.toAbsolutePath().toString(),
            StreamsConfig.NUM_STREAM_THREADS_CONFIG,
            threads,
            StreamsConfig.mainConsumerPrefix(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG),
            "earliest",
            // Outputs inherit this time, and a sender's wrong clock must not make them expire.
            StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG,
            WallclockTimestampExtractor.class,
            StreamsConfig.producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG),
            FrameLimits.MAX_LETTER_BYTES,
            ProducerConfig.ACKS_CONFIG,
            "all",
            StreamsConfig.producerPrefix(ProducerConfig.ACKS_CONFIG),
            "all",
            ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
            true));
  }

  private static Map<String, Object> defaults(Cluster cluster, int telemetryReplicas) {

    long commitMs = cluster.number(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, COMMIT_INTERVAL_MS);
    // No key has a client's prefix, which would win over the same key of the user's without one.
    Map<String, Object> defaults = new HashMap<>(Sender.BATCHING);
    // A frame can cost a second, and Streams commits only between batches of records.
    defaults.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 60_000);
    defaults.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 100);
    // A crashed governor's partitions move after this long.
    defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 15_000);
    defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000);
    // A new governor copies the state first, and would then wait ten minutes for its partitions.
    defaults.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    // A commit sends what has gathered, so a decision waits for nothing else.
    defaults.put(ProducerConfig.LINGER_MS_CONFIG, Math.min(commitMs, COMMIT_INTERVAL_MS));
    // A thread that waits for telemetry does not commit.
    defaults.put(StreamsConfig.POLL_MS_CONFIG, Math.max(1, Math.min(commitMs, 100)));
    defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, COMMIT_INTERVAL_MS);
    defaults.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksMemory.class);
    // A store then holds only what has committed, so it outlasts an abort or a crash.
    defaults.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
    // Kafka never compacts the open segment, and a governor that has no state yet reads all of it.
    defaults.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), "" + (32 << 20));
    // Left to the broker's default, the state could have one copy where telemetry has three.
    int replicas = (int) cluster.number(StreamsConfig.REPLICATION_FACTOR_CONFIG, telemetryReplicas);
    defaults.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replicas);
    defaults.put(
        StreamsConfig.topicPrefix(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG),
        "" + TopicDefaults.minInSyncReplicas(replicas));
    defaults.put(
        StreamsConfig.topicPrefix(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG), "false");
    return defaults;
  }

  static int telemetryReplicas(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      return AdminCalls.describe(admin, Topics.TELEMETRY).partitions().get(0).replicas().size();
    }
  }
}

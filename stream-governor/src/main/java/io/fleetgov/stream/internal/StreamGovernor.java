package io.fleetgov.stream.internal;

import io.fleetgov.core.internal.FolderLock;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Sender;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.TopicDefaults;
import io.fleetgov.schemas.internal.model.ModelFeed;
import io.fleetgov.schemas.internal.signing.Trust;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link GovernorTopology} exactly once, under the release that holds. */
public final class StreamGovernor implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(StreamGovernor.class);

  /** Names the consumer group and the changelog topics, so it must never change. */
  static final String APPLICATION_ID = "fleetgov-governor";

  /** Decisions become visible this often. Shorter, and commits take a core from governing. */
  private static final int COMMIT_INTERVAL_MS = 250;

  private final FolderLock lock;
  private final ModelFeed models;
  private final KafkaStreams streams;
  private volatile @Nullable Throwable failure;

  public StreamGovernor(
      Cluster cluster,
      Feedback feedback,
      Trust trust,
      Sampling sampling,
      Path stateFolder,
      int threads) {
    lock = new FolderLock(stateFolder, "stream governor");
    models = new ModelFeed(cluster, feedback.plant().spec(), trust);
    streams =
        new KafkaStreams(
            GovernorTopology.build(feedback, models, sampling),
            new StreamsConfig(settings(cluster, stateFolder, threads)));
    streams.setUncaughtExceptionHandler(
        cause -> {
          failure = cause;
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.RUNNING) {
            LOG.info("governing {} on {} threads", Topics.TELEMETRY, threads);
          }
        });
    streams.start();
  }

  /** The same cluster, for a governor that commits this often. */
  public static Cluster committingEvery(Duration interval, Cluster cluster) {
    Map<String, Object> settings = cluster.settings(Map.of(), Map.of());
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, interval.toMillis());
    return new Cluster(settings);
  }

  /** One for each core, up to the partitions that a new telemetry topic has. */
  public static int defaultThreads() {
    return Math.min(TopicDefaults.PARTITIONS, Runtime.getRuntime().availableProcessors());
  }

  static Map<String, Object> settings(Cluster cluster, Path stateFolder, int threads) {
    long commitMs =
        Long.parseLong(
            String.valueOf(
                    cluster
                        .settings(Map.of(), Map.of())
                        .getOrDefault(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, COMMIT_INTERVAL_MS))
                .strip());
    Map<String, Object> defaults = new HashMap<>(Sender.BATCHING);
    defaults.putAll(
        Map.of(
            // A frame can cost a second, and Streams commits only between batches of records.
            StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG),
            60_000,
            StreamsConfig.consumerPrefix(ConsumerConfig.MAX_POLL_RECORDS_CONFIG),
            100,
            // A crashed governor's partitions move after this long.
            StreamsConfig.consumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG),
            15_000,
            StreamsConfig.consumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG),
            1_000,
            // A commit sends what has gathered, so a decision waits for nothing else.
            ProducerConfig.LINGER_MS_CONFIG,
            Math.min(commitMs, COMMIT_INTERVAL_MS),
            // A thread that waits for telemetry does not commit.
            StreamsConfig.POLL_MS_CONFIG,
            Math.max(1, Math.min(commitMs, 100)),
            StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
            COMMIT_INTERVAL_MS));
    return cluster.settings(
        defaults,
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
            DeadLetters.MAX_LETTER_BYTES));
  }

  /** Whether partitions are assigned and their state is restored. */
  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** The release with which the next frame will be decided. */
  public long release() {
    return models.lineup().release();
  }

  @Override
  public void checkHealth() {
    models.checkHealth();
    Throwable cause = failure;
    if (cause != null) {
      throw new KafkaException("the stream governor stopped: " + cause.getMessage(), cause);
    }
  }

  @Override
  public void close() {
    // Leaving the group lets the next governor take over at once.
    streams.close(
        CloseOptions.timeout(Duration.ofSeconds(20))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    models.close();
    lock.close();
  }
}

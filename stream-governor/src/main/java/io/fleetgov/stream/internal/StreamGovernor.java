package io.fleetgov.stream.internal;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.kafka.internal.summary.SummaryWriter;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.files.FolderLock;
import io.fleetgov.stream.internal.registry.SchemaRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link GovernorTopology} exactly once, under the release that holds. */
public final class StreamGovernor implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(StreamGovernor.class);

  private final FolderLock lock;
  private final ModelFeed models;
  private final @Nullable SchemaRegistry registry;
  private final KafkaStreams streams;
  private final AtomicLong rebalances = new AtomicLong();
  private final RestoreCount restored = new RestoreCount();
  private volatile @Nullable Throwable failure;

  public StreamGovernor(
      Cluster cluster, GovernorSettings settings, Trust trust, Path stateFolder, int threads) {
    RocksMemory.prepare();
    lock = new FolderLock(stateFolder, "stream governor");
    StreamsConfig config =
        new StreamsConfig(
            StreamsSettings.of(
                settings.hasKernel() ? cluster : StreamsSettings.oneFrameAtATime(cluster),
                stateFolder,
                threads,
                StreamsSettings.telemetryReplicas(cluster)));
    PlantSpec plant = settings.estimation().plant().spec();
    SummaryHandover handover = new SummaryHandover();
    registry = settings.registry() == null ? null : new SchemaRegistry(settings.registry());
    StreamClients clients =
        new StreamClients(
            cluster.expired(), registry, producers(cluster, plant, handover, threads));
    models = new ModelFeed(cluster, plant, trust);
    streams = new KafkaStreams(GovernorTopology.build(settings, models, handover), config, clients);
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setGlobalStateRestoreListener(restored);
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.RUNNING) {
            rebalances.incrementAndGet();
            LOG.info("governing {} on {} threads", Topics.TELEMETRY, threads);
          }
        });
    streams.start();
  }

  private static Function<Map<String, Object>, StreamProducer> producers(
      Cluster cluster, PlantSpec plant, SummaryHandover handover, int threads) {
    SummaryTopic topic = SummaryTopic.describe(cluster, AclOperation.WRITE);
    if (topic.whyUnusable().isPresent()) {
      LOG.warn(
          "no summaries are written, so readers must sum every decision: {}",
          topic.whyUnusable().get());
      return StreamProducer::new;
    }
    return settings ->
        new SummingProducer(settings, handover, new SummaryWriter(topic, plant, threads));
  }

  /** One for each core, up to the partitions that a single broker's telemetry topic has. */
  public static int defaultThreads() {
    return Math.min(TopicDefaults.PARTITIONS, Runtime.getRuntime().availableProcessors());
  }

  /** A new thread goes on from the last commit, so an outage of any length is waited out. */
  private StreamThreadExceptionResponse onThreadDeath(Throwable cause) {
    if (Causes.isPassing(cause)) {
      LOG.warn("a stream thread starts again: {}", Causes.root(cause).getMessage());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    failure = cause;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Whether partitions are assigned and their state is restored. */
  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  public ModelSource models() {
    return models;
  }

  /** The release with which the next frame will be decided. */
  public long release() {
    return models.lineup().release();
  }

  /** How often it has been given its partitions, the first time included. */
  public long rebalances() {
    return rebalances.get();
  }

  /** Entries of the stores that it has read back from Kafka. */
  public long entriesRestored() {
    return restored.entries();
  }

  /** Its requests to a schema registry. */
  public long schemaLookups() {
    return registry == null ? 0 : registry.lookups();
  }

  /** The partitions of telemetry that this governor works on. */
  public long partitions() {
    return streams.state().isRunningOrRebalancing()
        ? streams.metadataForLocalThreads().stream()
            .mapToLong(thread -> thread.activeTasks().size())
            .sum()
        : 0;
  }

  /** Telemetry records of those partitions that it has not fetched yet. */
  public double framesBehind() {
    return streams.metrics().values().stream()
        .filter(
            metric ->
                metric.metricName().name().equals("records-lag")
                    && Topics.TELEMETRY.equals(metric.metricName().tags().get("topic")))
        .mapToDouble(metric -> (Double) metric.metricValue())
        .filter(Double::isFinite)
        .sum();
  }

  @Override
  public Optional<String> whyNotReady() {
    return isRunning()
        ? Optional.ofNullable(registry).flatMap(Service::whyNotReady)
        : Optional.of("waiting for partitions, or restoring their state");
  }

  @Override
  public void checkHealth() {
    models.checkHealth();
    Optional.ofNullable(registry).ifPresent(Service::checkHealth);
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
    Optional.ofNullable(registry).ifPresent(Service::close);
    models.close();
    lock.close();
  }
}

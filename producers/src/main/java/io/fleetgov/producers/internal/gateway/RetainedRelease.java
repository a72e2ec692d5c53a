package io.fleetgov.producers.internal.gateway;

import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.producers.internal.mqtt.MqttBroker;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the last sound package of the packages topic as the broker's retained message, also after
 * the broker has forgotten it or someone has replaced it. It belongs to one thread.
 */
final class RetainedRelease implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RetainedRelease.class);

  /** Gateways that disagree must not flood the fleet with their turns. */
  private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);

  private final MqttBroker broker;
  private final GatewayConnection connection;
  private final Trust trust;
  private final TopicReader packages;
  private final AtomicLong refused = new AtomicLong();
  private byte[] newest = {};
  private long newestRelease;

  /** The topic's last record, if it was refused. */
  private volatile byte @Nullable [] lastRefused;

  private volatile long retainedRelease;
  private volatile @Nullable String fault;

  /** Reads the topic to its end first, so that no vehicle is led through the history. */
  RetainedRelease(Cluster cluster, MqttBroker broker, GatewayConnection connection, Trust trust) {
    this.broker = broker;
    this.connection = connection;
    this.trust = trust;
    packages =
        new TopicReader(
            cluster.withDefaults(Map.of(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000)),
            Topics.PACKAGES,
            ReleasePackage.MAX_BYTES);
    try {
      packages.readToEnd(this::take);
    } catch (RuntimeException e) {
      packages.close();
      throw e;
    }
    if (newestRelease == 0) {
      LOG.info("{} has no release yet", Topics.PACKAGES);
    }
  }

  /** The number of the release that vehicles get; 0 for none. */
  long release() {
    return retainedRelease;
  }

  long refusedPackages() {
    return refused.get();
  }

  /** What keeps the newest release from the vehicles, if anything does. */
  Optional<String> fault() {
    return lastRefused != null
        ? Optional.of("the newest package is refused; the log says why")
        : Optional.ofNullable(fault);
  }

  void step() {
    packages.poll(this::take);
    byte[] retained = connection.retained().orElse(null);
    // A gateway that has a newer key than this one may have passed the refused package on.
    if (retained == null || newestRelease == 0 || Arrays.equals(retained, lastRefused)) {
      return;
    } else if (!Arrays.equals(retained, newest) && isLater(retained)) {
      // Another gateway may be ahead of this one. Only Kafka can say that it is not.
      packages.readToEnd(this::take);
    }
    if (Arrays.equals(retained, newest)) {
      noteRetained();
    } else {
      publish();
      Worker.pause(LEAST_PAUSE);
    }
  }

  private void publish() {
    try {
      connection.retain(newest);
      noteRetained();
    } catch (ExecutionException | TimeoutException e) {
      String why =
          broker.refusalIn(e).map(Throwable::getMessage).orElse(broker + " has not taken it");
      if (fault == null) {
        LOG.warn("release {} does not reach the vehicles: {}", newestRelease, why);
      }
      fault = "the newest release does not reach the vehicles: " + why;
    }
  }

  private void noteRetained() {
    if (retainedRelease != newestRelease) {
      LOG.info("release {} is the retained message", newestRelease);
    }
    retainedRelease = newestRelease;
    fault = null;
  }

  private boolean isLater(byte[] sealed) {
    try {
      return ReleasePackage.numberOf(sealed, trust) >= newestRelease;
    } catch (Refusal.Raised unsound) {
      return false;
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      newestRelease = ReleasePackage.numberOf(record.value(), trust);
      newest = record.value();
      lastRefused = null;
    } catch (Refusal.Raised e) {
      refused.incrementAndGet();
      lastRefused = record.value() == null || record.value().length == 0 ? null : record.value();
      LOG.warn(
          "refused the package at offset {} of {}: {}",
          record.offset(),
          Topics.PACKAGES,
          e.refusal().detail());
    }
  }

  @Override
  public void close() {
    packages.close();
  }
}

package io.fleetgov.app.internal.dashboard;

import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.stream.internal.Backlog;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka how far the governors are behind, and so learns whether it answers at all. */
final class GovernorWatch implements Service {
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  /** With no answer for this long, what is shown counts as stale. */
  private static final Duration SILENCE = Duration.ofSeconds(8);

  /** The governors' backlog, and their stream threads. */
  record Reading(long framesWaiting, int threads) {}

  private final Admin admin;
  private final FleetState state;
  private final Worker worker;
  private volatile @Nullable Reading latest;
  private volatile long answeredNs = System.nanoTime();

  GovernorWatch(Cluster cluster, FleetState state) {
    this.state = state;
    admin = cluster.newAdmin();
    worker = Worker.start("governor-watch", this::look);
  }

  boolean isConnected() {
    return System.nanoTime() - answeredNs < SILENCE.toNanos();
  }

  Optional<Reading> latest() {
    return Optional.ofNullable(latest).filter(any -> isConnected());
  }

  private void look() {
    try {
      Follower.alignSpan(admin, state);
      latest = new Reading(Backlog.frames(admin), Backlog.threads(admin));
      answeredNs = System.nanoTime();
    } catch (BadInputException noTopics) {
      answeredNs = System.nanoTime();
    } catch (KafkaException e) {
      if (!Causes.isPassing(e)) {
        throw e;
      }
    }
    Worker.pause(INTERVAL);
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.interrupt();
    worker.close();
    admin.close(Duration.ZERO);
  }
}

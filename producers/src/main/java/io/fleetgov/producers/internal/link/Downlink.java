package io.fleetgov.producers.internal.link;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelReader;
import io.fleetgov.kafka.internal.release.PackageTopic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;

/**
 * Follows the releases for a vehicle. It starts from the newest package, and reads the models topic
 * only from that release on. So it still hears of a release that has no package, and only then
 * reads the whole history.
 */
public final class Downlink implements AutoCloseable {
  /** The broker answers a fetch as soon as a release comes, and otherwise after this long. */
  private static final long IDLE_FETCH_MS = 25_000;

  private static final long KAFKAS_REQUEST_TIMEOUT_MS = 30_000;
  private static final Duration POLL = Duration.ofSeconds(1);

  /** A package is sent a moment after its release. */
  private static final int PACKAGE_LOOKS = 6;

  private static final Duration PACKAGE_PAUSE = Duration.ofMillis(400);

  private final Cluster cluster;
  private final PackageTopic packages;
  private final Consumer<Lineup> onRelease;
  private final HeldRelease held;
  private final Retrying thread;

  private @Nullable ModelReader reader;
  private Optional<PackageTopic.Found> start = Optional.empty();
  private boolean caughtUp;
  private boolean skipsHistory = true;
  private long release;

  /**
   * Hands over the file's release, or the baseline, before it returns, and later ones from its
   * thread.
   */
  public Downlink(
      Cluster cluster, PlantSpec plant, Trust trust, Path file, Consumer<Lineup> onRelease) {
    long timeoutMs =
        cluster.number(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG, KAFKAS_REQUEST_TIMEOUT_MS);
    this.cluster =
        cluster.withDefaults(
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                (int) Math.min(IDLE_FETCH_MS, timeoutMs * 5 / 6)));
    this.onRelease = onRelease;
    packages = new PackageTopic(cluster, plant, trust);
    held = new HeldRelease(plant, trust, file);
    release = held.lineup().release();
    onRelease.accept(held.lineup());
    thread = new Retrying("fetch releases", this::follow);
  }

  public long refusedRecords() {
    return held.refusedRecords();
  }

  private void follow() {
    if (reader == null) {
      // First, since it waits for the link. An outage would else pass for the lack of a package.
      reader = new ModelReader(cluster, held.catalog);
      start =
          skipsHistory
              ? packages.latest().filter(found -> found.opened().lineup().isPresent())
              : Optional.empty();
      skipsHistory = start.isPresent();
      reader.startAt(start.map(PackageTopic.Found::releaseOffset).orElse(0L));
    }
    if (caughtUp) {
      reader.poll(POLL);
    } else {
      // Or a new vehicle would drive through the whole history, rolled-back models included.
      reader.catchUp();
      caughtUp = true;
    }
    if (skipsHistory && !keepsUpByPackages()) {
      // A new reader, since this one may have a fetch open that would hold up the next for long.
      reader.close();
      reader = null;
      skipsHistory = false;
      caughtUp = false;
    } else if (held.lineup().release() != release) {
      held.save();
      onRelease.accept(held.lineup());
      release = held.lineup().release();
    }
  }

  /** A package counts only once the models topic has shown its release, so none can be stale. */
  private boolean keepsUpByPackages() {
    if (start.isPresent() && !take(start.get())) {
      return false;
    }
    start = Optional.empty();
    for (int look = 0; look < PACKAGE_LOOKS && held.isBehind(); look++) {
      Worker.pause(PACKAGE_PAUSE);
      Optional<PackageTopic.Found> found = packages.latest();
      // The package may be of a release that has come since the last poll.
      Objects.requireNonNull(reader).poll(Duration.ZERO);
      found.ifPresent(this::take);
    }
    return !held.isBehind();
  }

  private boolean take(PackageTopic.Found found) {
    boolean released = held.catalog.releaseNumbers().contains(found.opened().release());
    if (released) {
      held.take(found.opened(), found.bytes());
    }
    return released;
  }

  @Override
  public void close() {
    thread.close();
    if (reader != null) {
      reader.close();
    }
  }
}

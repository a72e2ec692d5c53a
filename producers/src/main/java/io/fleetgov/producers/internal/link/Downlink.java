package io.fleetgov.producers.internal.link;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.release.ModelReader;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the models topic for a vehicle, and keeps the last good release in a file. */
public final class Downlink implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Downlink.class);

  /** The model in service, the candidates and the release. */
  private static final int MAX_FILE_BYTES =
      (Releases.MAX_CANDIDATES + 2) * ModelCatalog.MAX_RECORD_BYTES;

  /** The broker answers a fetch as soon as a release comes, and otherwise after this long. */
  private static final long IDLE_FETCH_MS = 25_000;

  private static final long KAFKAS_REQUEST_TIMEOUT_MS = 30_000;
  private static final Duration POLL = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final Path file;
  private final Consumer<Lineup> onRelease;
  private final ModelCatalog catalog;
  private final Retrying thread;
  private @Nullable ModelReader reader;
  private boolean caughtUp;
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
    this.file = file;
    this.onRelease = onRelease;
    catalog = restore(plant, trust, file);
    release = catalog.lineup().release();
    onRelease.accept(catalog.lineup());
    thread = new Retrying("fetch releases", this::follow);
  }

  public long refusedRecords() {
    return catalog.refusedRecords();
  }

  /** The file is checked like the topic, so whoever can write it still cannot choose the model. */
  private static ModelCatalog restore(PlantSpec plant, Trust trust, Path file) {
    ModelCatalog catalog = new ModelCatalog(plant, trust);
    if (Files.exists(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        catalog
            .restore(Wire.RELEASE_BUNDLE.decode(in.readNBytes(MAX_FILE_BYTES)))
            .forEach(refusal -> LOG.warn("refused a record in {}: {}", file, refusal.detail()));
      } catch (IOException | UnreadableRecordException e) {
        LOG.warn("starting with no model, since {} cannot be read: {}", file, e.getMessage());
      }
    }
    return catalog;
  }

  private void follow() {
    if (reader == null) {
      reader = new ModelReader(cluster, catalog);
    }
    if (caughtUp) {
      reader.poll(POLL);
    } else {
      // Or a new vehicle would drive through the whole history, rolled-back models included.
      reader.catchUp();
      caughtUp = true;
    }
    Lineup lineup = catalog.lineup();
    if (lineup.release() != release) {
      save();
      onRelease.accept(lineup);
      release = lineup.release();
    }
  }

  /** A full disk must not keep a vehicle from a rollback. */
  private void save() {
    try {
      AtomicFile.write(file, out -> out.write(Wire.RELEASE_BUNDLE.encode(catalog.bundle())));
    } catch (IOException e) {
      LOG.warn(
          "the next start will lack this release, since {} cannot be written: {}",
          file,
          e.toString());
    }
  }

  @Override
  public void close() {
    thread.close();
    if (reader != null) {
      reader.close();
    }
  }
}

package io.fleetgov.producers.internal.link;

import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.Columns;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The newest release that a vehicle has, from the models topic's records or from a package, and the
 * file that keeps it. It belongs to one thread.
 */
final class HeldRelease {
  private static final Logger LOG = LoggerFactory.getLogger(HeldRelease.class);

  /** The model in service, the candidates and the release. */
  private static final int MAX_FILE_BYTES =
      (Releases.MAX_CANDIDATES + 2) * ModelCatalog.MAX_RECORD_BYTES;

  /** In the file's bundle, in place of the models topic's records. */
  private static final String PACKAGE_KEY = "package";

  final ModelCatalog catalog;

  private final Path file;
  private int refusedPackages;
  private Lineup packaged;
  private ByteBuffer packageBytes = ByteBuffer.allocate(0);

  /** The file is checked like the topic, so whoever can write it still cannot choose the model. */
  HeldRelease(PlantSpec plant, Trust trust, Path file) {
    this.file = file;
    catalog = new ModelCatalog(plant, trust);
    packaged = Lineup.baseline(plant);
    if (!Files.exists(file)) {
      return;
    }
    try (InputStream in = Files.newInputStream(file)) {
      ReleaseBundle bundle = Wire.RELEASE_BUNDLE.decode(in.readNBytes(MAX_FILE_BYTES));
      ByteBuffer stored = bundle.getRecords().get(PACKAGE_KEY);
      if (stored == null) {
        catalog
            .restore(bundle)
            .forEach(refusal -> LOG.warn("refused a record in {}: {}", file, refusal.detail()));
      } else {
        take(ReleasePackage.open(Columns.toBytes(stored), plant, trust), stored);
      }
    } catch (Refusal.Raised e) {
      refusedPackages++;
      LOG.warn("refused the package in {}: {}", file, e.refusal().detail());
    } catch (IOException | UnreadableRecordException e) {
      LOG.warn("starting with no model, since {} cannot be read: {}", file, e.getMessage());
    }
  }

  Lineup lineup() {
    return catalog.lineup().release() >= packaged.release() ? catalog.lineup() : packaged;
  }

  /** Any thread may ask. */
  long refusedRecords() {
    return refusedPackages + catalog.refusedRecords();
  }

  /** Unless it is older than one before, or has left a model out. */
  void take(ReleasePackage opened, ByteBuffer bytes) {
    if (opened.lineup().isPresent() && opened.release() > packaged.release()) {
      packaged = opened.lineup().get();
      packageBytes = bytes;
    }
  }

  /** Whether the catalog knows of a later release, and lacks its models. */
  boolean isBehind() {
    return catalog.releaseNumbers().higher(lineup().release()) != null;
  }

  /** A full disk must not keep a vehicle from a rollback. */
  void save() {
    ReleaseBundle bundle =
        catalog.lineup().release() >= packaged.release()
            ? catalog.bundle()
            : ReleaseBundle.newBuilder()
                .setRecords(Map.of(PACKAGE_KEY, packageBytes.duplicate()))
                .build();
    try {
      AtomicFile.write(file, out -> out.write(Wire.RELEASE_BUNDLE.encode(bundle)));
    } catch (IOException e) {
      LOG.warn(
          "the next start will lack this release, since {} cannot be written: {}",
          file,
          e.toString());
    }
  }
}

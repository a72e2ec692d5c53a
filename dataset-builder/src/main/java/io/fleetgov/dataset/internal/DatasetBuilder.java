package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.FolderLock;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service that reads committed labels into a {@link DatasetFolder} and announces versions. */
public final class DatasetBuilder implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(DatasetBuilder.class);

  private static final Duration TICK = Duration.ofMillis(50);

  private final PlantSpec plant;
  private final DatasetFolder folder;
  private final Duration interval;
  private final FolderLock lock;
  private final String topicId;
  private final LabelLanes lanes;
  private final Cluster cluster;
  private final Worker worker;
  private final Dataset dataset;
  private volatile List<Long> collected = List.of();
  private List<Long> onDisk = List.of();

  private long lastCutNs = System.nanoTime();
  private volatile Sender sender;
  private @Nullable DatasetSnapshot unannounced;
  private volatile @Nullable DatasetSnapshot latest;
  private volatile @Nullable String writeFault;
  private final AtomicLong failedWrites = new AtomicLong();

  /** Goes on from the folder's latest version, and cuts one each interval in which labels came. */
  public DatasetBuilder(
      Cluster cluster,
      PlantSpec plant,
      DatasetFolder folder,
      Retention retention,
      Duration interval) {
    this(cluster, plant, folder, retention, interval, Runtime.getRuntime().availableProcessors());
  }

  /** The same on at most {@code threads} threads. The rows do not depend on how many there are. */
  public DatasetBuilder(
      Cluster cluster,
      PlantSpec plant,
      DatasetFolder folder,
      Retention retention,
      Duration interval,
      int threads) {
    this.cluster = cluster;
    this.plant = plant;
    this.folder = folder;
    this.interval = interval;
    lock = new FolderLock(folder.root(), "dataset builder");
    try (Admin admin = cluster.newAdmin()) {
      TopicDescription labels = AdminCalls.describe(admin, Topics.LABELS);
      topicId = labels.topicId().toString();
      latest = folder.latest().map(this::requireSameSource).orElse(null);
      dataset = new Dataset(plant, folder, retention);
      lanes =
          new LabelLanes(
              cluster,
              labels.partitions().size(),
              threads,
              dataset,
              folder.root(),
              latest().map(DatasetSnapshot::getNextOffsets).orElse(List.of()));
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }

    sender = new Sender(cluster);
    // The last run may have ended between the manifest and its announcement.
    unannounced = latest;
    LOG.info("collecting {} into {}", Topics.LABELS, folder.root());
    worker = Worker.startPatient("dataset-builder", this::poll);
  }

  /** The latest version that is both on disk and announced. */
  public Optional<DatasetSnapshot> latest() {
    return Optional.ofNullable(latest);
  }

  /** Whether the latest version has seen every label before these offsets, given by partition. */
  public boolean hasCollected(List<Long> offsets) {
    return TopicReader.covers(collected, offsets);
  }

  /** Whether the next version will have. Closing cuts one. */
  public boolean hasRead(List<Long> offsets) {
    return TopicReader.covers(lanes.offsets(), offsets);
  }

  /** By partition, one past the last label that is written so far, committed or not. */
  public List<Long> labelEnds() {
    try (Admin admin = cluster.newAdmin()) {
      return AdminCalls.ends(admin, Topics.LABELS);
    }
  }

  /** Attempts to write a version that the folder has refused. */
  public long failedWrites() {
    return failedWrites.get();
  }

  private DatasetSnapshot requireSameSource(DatasetSnapshot snapshot) {
    // One that holds only imported logs belongs to no cluster yet.
    if (!List.of(topicId, DatasetImport.NO_TOPIC).contains(snapshot.getLabelsTopicId())
        || !plant.isNamedBy(snapshot.getPlantId(), snapshot.getPlantHash())) {
      throw new BadInputException(
          folder.root()
              + " holds a dataset of another cluster or plant; choose another "
              + UserOption.DATA_DIR);
    }
    return snapshot;
  }

  private void poll() {
    Worker.pause(TICK);
    if (System.nanoTime() - lastCutNs >= interval.toNanos()) {
      cutVersion();
    }
    if (unannounced != null) {
      announce(unannounced);
      unannounced = null;
    }
    collected = onDisk;
  }

  /** A write that fails commits nothing, and the next one has all that it would have had. */
  private void cutVersion() {
    try {
      lanes.whilePaused(
          offsets -> {
            if (!lanes.hasFailed()) {
              dataset.cut(topicId, offsets).ifPresent(this::noteVersion);
              onDisk = offsets;
            }
          });
    } catch (UncheckedIOException e) {
      failedWrites.incrementAndGet();
      if (writeFault == null) {
        LOG.error("{}; trying again at each interval", e.getMessage());
      }
      writeFault = e.getMessage();
    }
    lastCutNs = System.nanoTime();
  }

  private void noteVersion(DatasetSnapshot snapshot) {
    LOG.info(
        "dataset version {} has {} rows, of {} seen",
        snapshot.getVersion(),
        DatasetFolder.rows(snapshot),
        snapshot.getRowsSeen());
    unannounced = snapshot;
    writeFault = null;
  }

  private void announce(DatasetSnapshot snapshot) {
    if (sender.hasFailed()) {
      sender.abandon();
      sender = new Sender(cluster);
    }
    sender.send(Topics.SNAPSHOTS, plant.id(), Wire.SNAPSHOT.encode(snapshot));
    sender.flush();
    latest = snapshot;
  }

  @Override
  public Optional<String> whyNotReady() {
    return Optional.ofNullable(writeFault);
  }

  @Override
  public void checkHealth() {
    lanes.checkHealth();
    worker.checkHealth();
  }

  @Override
  public void close() {

    // An announcement may be waiting for a broker, and the next start makes it anyway.
    worker.close(() -> sender.abandon());
    try (lock) {
      lanes.close();
      sender.abandon();
      if (!worker.hasFailed()) {
        // The next start announces this one, so that stopping never waits for a broker.
        cutVersion();
      }
    }
  }
}

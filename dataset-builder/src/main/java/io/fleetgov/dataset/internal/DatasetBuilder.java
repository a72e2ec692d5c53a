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
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.FolderLock;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service that reads committed labels into a {@link DatasetFolder} and announces versions. */
public final class DatasetBuilder implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(DatasetBuilder.class);

  private final PlantSpec plant;
  private final DatasetFolder folder;
  private final Duration interval;
  private final FolderLock lock;
  private final String topicId;
  private final TopicReader labels;
  private final Cluster cluster;
  private final Worker worker;
  private final Dataset dataset;
  private final Map<Integer, Long> nextOffsets = new HashMap<>();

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
    this.cluster = cluster;
    this.plant = plant;
    this.folder = folder;
    this.interval = interval;
    lock = new FolderLock(folder.root(), "dataset builder");
    try {
      topicId = labelsTopicId(cluster);
      latest = folder.latest().map(this::requireSameSource).orElse(null);
      dataset = new Dataset(plant, folder, retention);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
    labels = new TopicReader(cluster, Topics.LABELS);
    sender = new Sender(cluster);
    latest().ifPresent(this::resume);
    LOG.info("collecting {} into {}", Topics.LABELS, folder.root());
    worker = Worker.startPatient("dataset-builder", this::poll);
  }

  /** The latest version that is both on disk and announced. */
  public Optional<DatasetSnapshot> latest() {
    return Optional.ofNullable(latest);
  }

  /** Whether the latest version has seen every label before these offsets, given by partition. */
  public boolean hasCollected(Map<Integer, Long> offsets) {
    return TopicReader.covers(
        latest().map(DatasetSnapshot::getNextOffsets).orElse(List.of()), offsets);
  }

  /** Attempts to write a version that the folder has refused. */
  public long failedWrites() {
    return failedWrites.get();
  }

  private static String labelsTopicId(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      return AdminCalls.describe(admin, Topics.LABELS).topicId().toString();
    }
  }

  private DatasetSnapshot requireSameSource(DatasetSnapshot snapshot) {
    // One that holds only imported logs belongs to no cluster yet.
    if (!List.of(topicId, DatasetImport.NO_TOPIC).contains(snapshot.getLabelsTopicId())
        || !plant.isNamedBy(snapshot.getPlantId(), snapshot.getPlantHash())) {
      throw new BadInputException(
          folder.root()
              + " holds a dataset of another cluster or plant; choose another --data-dir");
    }
    return snapshot;
  }

  private void resume(DatasetSnapshot snapshot) {
    snapshot.getNextOffsets().forEach(offset -> nextOffsets.put(nextOffsets.size(), offset));
    labels.resume(snapshot.getNextOffsets());
    // The last run may have ended between the manifest and its announcement.
    unannounced = snapshot;
  }

  private void poll() {
    labels.poll(this::take);
    if (System.nanoTime() - lastCutNs >= interval.toNanos()) {
      cutVersion();
    }
    if (unannounced != null) {
      announce(unannounced);
      unannounced = null;
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    Long expected = nextOffsets.put(record.partition(), record.offset() + 1);
    if (expected != null && record.offset() < expected) {
      // The consumer starts over when its offset is gone, which would double every row.
      throw new BadInputException(
          Topics.LABELS
              + " has lost records that "
              + folder.root()
              + " has read; choose another --data-dir");
    }
    try {
      dataset.add(Wire.LABEL.decode(record.value()), record.timestamp());
    } catch (UnreadableRecordException e) {
      LOG.warn(
          "skipped offset {} of {}-{}: {}",
          record.offset(),
          record.topic(),
          record.partition(),
          e.getMessage());
    }
  }

  /** A write that fails commits nothing, and the next one has all that it would have had. */
  private void cutVersion() {
    try {
      dataset.cut(topicId, labels::positions).ifPresent(this::noteVersion);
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
    worker.checkHealth();
  }

  @Override
  public void close() {

    // An announcement may be waiting for a broker, and the next start makes it anyway.
    worker.close(() -> sender.abandon());
    try (lock;
        labels) {
      sender.abandon();
      if (!worker.hasFailed()) {
        // The next start announces this one, so that stopping never waits for a broker.
        cutVersion();
      }
    }
  }
}

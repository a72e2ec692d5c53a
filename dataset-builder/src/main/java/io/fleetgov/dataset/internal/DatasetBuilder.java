package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.FolderLock;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.kafka.AdminCalls;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Sender;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.kafka.Worker;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final Sender sender;
  private final Worker worker;
  private final Dataset dataset;
  private final Map<Integer, Long> nextOffsets = new HashMap<>();

  private long lastCutNs = System.nanoTime();
  private volatile @Nullable DatasetSnapshot latest;

  /** Goes on from the folder's latest version, and cuts one each interval in which labels came. */
  public DatasetBuilder(
      Cluster cluster,
      PlantSpec plant,
      DatasetFolder folder,
      Retention retention,
      Duration interval) {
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
    worker = Worker.start("dataset-builder", this::poll);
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

  private static String labelsTopicId(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      var topics = AdminCalls.await(admin.describeTopics(List.of(Topics.LABELS)).allTopicNames());
      return topics.values().iterator().next().topicId().toString();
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
    long expired = labels.resume(snapshot.getNextOffsets());
    if (expired > 0) {
      LOG.warn("up to {} records of labels expired before they were collected", expired);
    }
    // The last run may have ended between the manifest and its announcement.
    announce(snapshot);
  }

  private void poll() {
    labels.poll(this::take);
    if (System.nanoTime() - lastCutNs >= interval.toNanos()) {
      cutVersion().ifPresent(this::announce);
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

  private Optional<DatasetSnapshot> cutVersion() {
    Optional<DatasetSnapshot> cut = dataset.cut(topicId, labels::positions);
    lastCutNs = System.nanoTime();
    cut.ifPresent(
        snapshot ->
            LOG.info(
                "dataset version {} has {} rows, of {} seen",
                snapshot.getVersion(),
                DatasetFolder.rows(snapshot),
                snapshot.getRowsSeen()));
    return cut;
  }

  private void announce(DatasetSnapshot snapshot) {
    sender.send(Topics.SNAPSHOTS, plant.id(), Wire.SNAPSHOT.encode(snapshot));
    sender.flush();
    latest = snapshot;
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.close();
    try (lock;
        labels;
        sender) {
      if (!worker.hasFailed()) {
        // The next start announces this one, so that stopping never waits for a broker.
        cutVersion();
      }
    }
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.UserOption;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the announcements of dataset versions. It belongs to one thread. */
final class SnapshotFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotFeed.class);

  private final PlantSpec plant;
  private final DatasetFolder folder;
  private final TopicReader reader;
  private @Nullable DatasetSnapshot unchecked;
  private @Nullable DatasetSnapshot usable;
  private boolean warned;

  SnapshotFeed(Cluster cluster, PlantSpec plant, DatasetFolder folder) {
    this.plant = plant;
    this.folder = folder;
    reader = new TopicReader(cluster, Topics.SNAPSHOTS);
  }

  /** The newest announced version that the folder holds. Waits briefly if nothing is new. */
  Optional<DatasetSnapshot> poll() {
    reader.poll(this::take);
    if (unchecked != null) {
      // Announcements pile up during a round, and the older ones have been pruned.
      reader.readToEnd(this::take);
      check(Objects.requireNonNull(unchecked));
      unchecked = null;
    }
    return Optional.ofNullable(usable);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      DatasetSnapshot snapshot = Wire.SNAPSHOT.decode(record.value());
      if (plant.isNamedBy(snapshot.getPlantId(), snapshot.getPlantHash())) {
        unchecked = snapshot;
      }
    } catch (UnreadableRecordException e) {
      LOG.warn("skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
    }
  }

  private void check(DatasetSnapshot announced) {
    if (folder.snapshot(announced.getVersion()).filter(announced::equals).isPresent()) {
      usable = announced;
    } else if (!warned) {
      LOG.warn(
          "{} lacks the announced dataset version {}; train needs the same {} as collect",
          folder.root(),
          announced.getVersion(),
          UserOption.DATA_DIR);
      warned = true;
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}

package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The dataset in the making: it takes labels, and cuts versions into a folder. It knows no Kafka.
 * Several threads may add at once, though not during a cut.
 */
public final class Dataset {
  private static final Logger LOG = LoggerFactory.getLogger(Dataset.class);

  private final PlantSpec plant;
  private final DatasetFolder folder;
  private final int maxRows;
  private final RowSample rows;
  private final DemandRecorder demands;
  private final long lastUncappedVersion;
  private long version;
  private long labelsRead;
  private long rowsSeen;
  private boolean changed;

  /** Goes on from the folder's latest version. */
  public Dataset(PlantSpec plant, DatasetFolder folder, Retention retention) {
    this.plant = plant;
    this.folder = folder;
    maxRows = retention.maxRows();
    rows = new RowSample(plant, retention);
    demands = new DemandRecorder(retention);
    lastUncappedVersion = folder.lastUncappedVersion();
    DatasetSnapshot latest = folder.latest().orElse(null);
    if (latest != null) {
      folder.forEachRow(latest, rows::offer);
      folder.recordings(latest).forEach(demands::offer);
      version = latest.getVersion();
      labelsRead = latest.getLabelsRead();
      rowsSeen = DatasetFolder.rowsSeen(latest);
    }
  }

  /**
   * Offers a frame's labels.
   *
   * @throws UnreadableRecordException if they are not sound labels of this plant
   */
  public void add(LabelFrame labels, long labelledMs) {
    add(labels, labelledMs, LabelRows.splitOf(labels), row -> true);
  }

  /** Offers those rows that {@code wanted} accepts, in a given split. */
  void add(LabelFrame labels, long labelledMs, Split split, Predicate<DatasetRow> wanted) {
    int offered = 0;
    for (DatasetRow row : LabelRows.of(labels, labelledMs, plant, split)) {
      if (wanted.test(row)) {
        rows.offer(row);
        offered++;
      }
    }
    note(labels, labelledMs, split, offered);
  }

  private synchronized void note(LabelFrame labels, long labelledMs, Split split, int rowsOffered) {
    if (split == Split.TEST) {
      demands.offer(labels, labelledMs);
    }
    rowsSeen += rowsOffered;
    labelsRead += labels.getSequence().size();
    changed = true;
  }

  List<DatasetRow> rows() {
    return rows.rows();
  }

  /** Commits the next version, if labels have come, and prunes the old ones. */
  public synchronized Optional<DatasetSnapshot> cut(String topicId, List<Long> nextOffsets) {
    if (!changed) {
      return Optional.empty();
    }
    DatasetSnapshot snapshot =
        folder.write(
            version + 1,
            new DatasetFolder.Contents(rows.rows(), demands.recordings(), maxRows),
            plant,
            new DatasetFolder.Progress(topicId, nextOffsets, labelsRead, rowsSeen));
    version++;
    changed = false;
    try {
      folder.prune(lastUncappedVersion);
    } catch (UncheckedIOException | BadInputException e) {
      // The version stands, and the next one prunes again.
      LOG.warn("old versions stay for now: {}", e.getMessage());
    }
    return Optional.of(snapshot);
  }
}

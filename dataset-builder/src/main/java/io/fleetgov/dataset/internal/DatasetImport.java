package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.FolderLock;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Adds labels from outside Kafka to a dataset, as one new version or not at all. */
public final class DatasetImport implements AutoCloseable {
  /** The labels topic of a dataset that has read none. */
  static final String NO_TOPIC = "";

  /** Keeps these trips apart from those of a replay, which are cut otherwise. */
  private static final String TRIP_PREFIX = "import-";

  private record Trip(String vehicleId, String tripId) {}

  /** What makes a row the same as another, also after a spreadsheet has cut its last digits. */
  private record Sample(
      String vehicleId, long timeUs, float previousA, float demandA, List<Float> state) {
    Sample(DatasetRow row) {
      this(
          row.getVehicleId(),
          Math.round(1e6 * row.getTimeS()),
          (float) row.getPreviousA(),
          (float) row.getDemandA(),
          row.getState().stream().map(Double::floatValue).toList());
    }
  }

  private final FolderLock lock;
  private final Retention retention;
  private final Dataset dataset;
  private final Optional<DatasetSnapshot> before;
  private final long labelledMs = System.currentTimeMillis();
  private final Set<Trip> knownDrives = new HashSet<>();
  private final Set<Sample> knownSamples = new HashSet<>();
  private final Map<Trip, Split> splits = new HashMap<>();
  private final Map<Split, Long> tripsBySplit = new EnumMap<>(Split.class);
  private long rowsOffered;
  private long rowsKnown;

  /**
   * @param retention from the folder's cap, which is 0 if it has none
   * @param robust whether the labels to come are made with an estimator
   */
  public DatasetImport(
      DatasetFolder folder, PlantSpec plant, IntFunction<Retention> retention, boolean robust) {
    lock = new FolderLock(folder.root(), "dataset builder or import");
    try {
      before = folder.latest().map(any -> folder.requireLatest(plant));
      this.retention =
          retention.apply(before.map(DatasetSnapshot::getMaxRows).orElse(0L).intValue());
      dataset = new Dataset(plant, folder, this.retention);
      remember(dataset.rows(), folder, robust);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private void remember(List<DatasetRow> rows, DatasetFolder folder, boolean robust) {
    // The trainer goes by the newest row, so an import must not change its kind.
    if (rows.stream()
        .max(Comparator.comparingLong(DatasetRow::getLabelledMs))
        .filter(row -> row.getEstimated() != robust)
        .isPresent()) {
      throw new BadInputException(
          folder.root()
              + " was labelled "
              + (robust ? "without" : "with")
              + " "
              + UserOption.ROBUST
              + "; do the same, or choose another "
              + UserOption.DATA_DIR);
    }
    Set<Trip> trips = new HashSet<>();
    for (DatasetRow row : rows) {
      knownSamples.add(new Sample(row));
      if (trips.add(new Trip(row.getVehicleId(), row.getTripId()))) {
        tripsBySplit.merge(row.getSplit(), 1L, Long::sum);
        knownDrives.add(driveOf(row.getVehicleId(), row.getTripId()));
      }
    }
  }

  /** Takes the labels of trips that are named by their drive's samples, a dash and a number. */
  public void add(LabelFrame labels) {
    labels.setTripId(TRIP_PREFIX + labels.getTripId());
    boolean known = knownDrives.contains(driveOf(labels.getVehicleId(), labels.getTripId()));
    Trip trip = new Trip(labels.getVehicleId(), labels.getTripId());
    long active =
        IntStream.range(0, labels.getSequence().size())
            .filter(i -> LabelRows.isActive(labels, i))
            .count();
    if (known) {
      // Also the rows that the cap has dropped, which would otherwise get a second chance.
      rowsKnown += active;
      return;
    }
    Split split =
        active == 0
            ? splits.getOrDefault(trip, Split.TRAIN)
            : splits.computeIfAbsent(trip, any -> nextSplit());
    dataset.add(labels, labelledMs, split, this::countIfNew);
  }

  /** New rows, which the cap may yet drop. */
  public long rowsOffered() {
    return rowsOffered;
  }

  /** Rows that the dataset had seen before. */
  public long rowsKnown() {
    return rowsKnown;
  }

  /** Returns the latest version, which is a new one only if a row was. */
  public Optional<DatasetSnapshot> commit() {
    return rowsOffered == 0
        ? before
        : dataset.cut(
            before.map(DatasetSnapshot::getLabelsTopicId).orElse(NO_TOPIC),
            before.map(DatasetSnapshot::getNextOffsets).orElse(List.of()));
  }

  private boolean countIfNew(DatasetRow row) {
    boolean known = knownSamples.contains(new Sample(row));
    rowsKnown += known ? 1 : 0;
    rowsOffered += known ? 0 : 1;
    return !known;
  }

  /**
   * The one furthest short of its share. By hash, a log of a few trips would often lack a split.
   */
  private Split nextSplit() {
    Split next =
        Collections.min(
            List.of(Split.values()),
            Comparator.comparingDouble(
                split -> (tripsBySplit.getOrDefault(split, 0L) + 0.5) / retention.maxRows(split)));
    tripsBySplit.merge(next, 1L, Long::sum);
    return next;
  }

  private static Trip driveOf(String vehicleId, String tripId) {
    return new Trip(vehicleId, tripId.substring(0, tripId.lastIndexOf('-') + 1));
  }

  @Override
  public void close() {
    lock.close();
  }
}

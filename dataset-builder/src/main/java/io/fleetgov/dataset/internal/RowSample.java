package io.fleetgov.dataset.internal;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The rows that a capped dataset keeps. Training rows are balanced, and favour the model's
 * mistakes. Validation and test rows are drawn with no regard to what is in them, so that a score
 * on them is a score on the fleet's driving.
 */
public final class RowSample {
  /** Of the window: each such part of the nominal's gap adds 1 to a row's weight. */
  private static final double GAP_UNIT_SHARE = 0.005;

  /** Or the blunders of one poor model would crowd out all else. */
  private static final double MAX_WEIGHT = 5;

  private static final Comparator<DatasetRow> ORDER =
      Comparator.comparing(DatasetRow::getVehicleId)
          .thenComparing(DatasetRow::getTripId)
          .thenComparingLong(DatasetRow::getSequence);

  private final Interval window;
  private final Retention retention;
  private final Map<Split, Reservoir> splits = new ConcurrentHashMap<>();

  RowSample(PlantSpec plant, Retention retention) {
    window = plant.window();
    this.retention = retention;
  }

  /**
   * How much likelier than others a row is to be drawn. The trainer draws by it too, so a change
   * would keep earlier models from being reproduced.
   */
  public static double weightOf(DatasetRow row, Interval window) {
    double gapUnits =
        Math.abs(row.getNominalA() - row.getLabelA())
            / (GAP_UNIT_SHARE * (window.max() - window.min()));
    return row.getSplit() == Split.TRAIN ? Math.min(MAX_WEIGHT, 1 + gapUnits) : 1;
  }

  void offer(DatasetRow row) {
    boolean training = row.getSplit() == Split.TRAIN;
    double weight = weightOf(row, window);
    splits
        .computeIfAbsent(row.getSplit(), split -> new Reservoir(retention.maxRows(split)))
        .offer(
            training ? Stratum.of(row, window) : row.getSplit(),
            row,
            retention.priority(
                row.getVehicleId(),
                row.getTripId(),
                row.getSequence(),
                row.getLabelledMs(),
                weight));
  }

  /** By vehicle, trip and sequence. */
  List<DatasetRow> rows() {
    return splits.values().stream().flatMap(split -> split.rows().stream()).sorted(ORDER).toList();
  }
}

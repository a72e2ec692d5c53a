package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import java.time.Duration;
import java.util.Optional;

/**
 * When to train: once {@code newRows} have come, or after {@code period} if any have, or when the
 * nominal gap in the shadow is {@code driftFactor} times what the model was tested at.
 */
public record Schedule(long newRows, Duration period, double driftFactor) {
  public static final Schedule NEVER = onNewRows(Long.MAX_VALUE);

  private static final Duration LULL = Duration.ofSeconds(30);
  private static final int MIN_TRAIN_ROWS = 500;
  private static final int MIN_HELD_OUT_ROWS = 50;

  /** What {@link #isTrainable} asks for, in words. */
  public static final String TRAINABLE =
      Text.format(
          "%d rows in training trips, and %d each in validation and test trips",
          MIN_TRAIN_ROWS, MIN_HELD_OUT_ROWS);

  public static Schedule onNewRows(long newRows) {
    return new Schedule(
        newRows, java.time.temporal.ChronoUnit.FOREVER.getDuration(), Double.POSITIVE_INFINITY);
  }

  /** With fewer rows in a split, neither a fit nor its score would mean anything. */
  public static boolean isTrainable(DatasetSnapshot snapshot) {
    return snapshot.getTrainRows() >= MIN_TRAIN_ROWS
        && Math.min(snapshot.getValidationRows(), snapshot.getTestRows()) >= MIN_HELD_OUT_ROWS;
  }

  boolean isDrift(DriftWatch.Reading reading) {
    return reading.gapA() > driftFactor * reading.testedGapA();
  }

  /**
   * Why a first round is due early, if it is. A few logs may never bring enough rows, and there is
   * nothing to wait for once they are in.
   */
  Optional<String> causeOfFirst(Duration timeSinceLastRow) {
    return !period.equals(NEVER.period) && timeSinceLastRow.compareTo(LULL) >= 0
        ? Optional.of("no more rows are coming")
        : Optional.empty();
  }

  /** Why a round is due, if it is. */
  Optional<String> cause(
      long rowsSinceLastRound, Duration timeSinceLastRound, Optional<DriftWatch.Reading> drift) {
    if (rowsSinceLastRound <= 0) {
      return Optional.empty();
    }
    boolean enough = rowsSinceLastRound >= newRows || timeSinceLastRound.compareTo(period) >= 0;
    return drift
        .map(
            reading ->
                Text.format(
                    "the nominal gap has drifted from %.3g to %.3g",
                    reading.testedGapA(), reading.gapA()))
        .or(() -> enough ? Optional.of(rowsSinceLastRound + " rows are new") : Optional.empty());
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.internal.Text;
import java.time.Duration;

/** When to train: once {@code newRows} have come, or after {@code period} if any have. */
public record Schedule(long newRows, Duration period) {
  private static final int MIN_TRAIN_ROWS = 500;
  private static final int MIN_HELD_OUT_ROWS = 50;

  /** What {@link #isTrainable} asks for, in words. */
  public static final String TRAINABLE =
      Text.format(
          "%d rows in training trips, and %d each in validation and test trips",
          MIN_TRAIN_ROWS, MIN_HELD_OUT_ROWS);

  /** With fewer rows in a split, neither a fit nor its score would mean anything. */
  public static boolean isTrainable(DatasetSnapshot snapshot) {
    return snapshot.getTrainRows() >= MIN_TRAIN_ROWS
        && Math.min(snapshot.getValidationRows(), snapshot.getTestRows()) >= MIN_HELD_OUT_ROWS;
  }

  boolean isDue(long rowsSinceLastRound, Duration timeSinceLastRound) {
    return rowsSinceLastRound >= newRows
        || (rowsSinceLastRound > 0 && timeSinceLastRound.compareTo(period) >= 0);
  }
}

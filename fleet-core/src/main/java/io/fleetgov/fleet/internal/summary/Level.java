package io.fleetgov.fleet.internal.summary;

import java.time.Duration;
import java.util.List;

/**
 * How long a stretch of time a stored summary covers. Each level covers the same decisions again,
 * so that a reader needs few summaries for a long time. The order is stored, and never changes.
 */
public enum Level {
  /** One transaction's decisions, cut where a second ends. */
  COMMIT(1),
  FIVE_SECONDS(5),
  MINUTE(60),
  QUARTER_HOUR(900);

  public static final List<Level> ALL = List.of(values());

  private final long periodMs;

  Level(int periodS) {
    periodMs = 1_000L * periodS;
  }

  /** The coarsest whose summaries each lie within one window of this length, in whole seconds. */
  public static Level within(Duration window) {
    return ALL.stream()
        .filter(level -> window.toMillis() % level.periodMs == 0)
        .reduce(COMMIT, (finer, coarser) -> coarser);
  }

  public int number() {
    return ALL.indexOf(this);
  }

  /** Periods are aligned to the clock, and a summary lies within one. */
  long periodOf(long timeMs) {
    return Math.floorDiv(timeMs, periodMs);
  }
}

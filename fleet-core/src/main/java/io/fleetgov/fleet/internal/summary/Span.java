package io.fleetgov.fleet.internal.summary;

import java.time.Duration;
import java.time.Instant;

/**
 * The stretch of time that is shown, in slots that are aligned to the clock. It ends with the
 * newest record and not with the present, so a fleet that has stopped can still be looked at.
 */
public final class Span {
  public static final int SLOTS = 60;

  private final long slotMs;
  private long newestMs;

  public Span(Duration length) {
    slotMs = 1_000 * Math.max(1, Math.round(length.toSeconds() / (double) SLOTS));
  }

  /** Moves on to a record's time, and returns it. */
  long reach(long timestampMs) {
    long timeMs = notAhead(timestampMs);
    newestMs = Math.max(newestMs, timeMs);
    return timeMs;
  }

  public long slotOf(long timeMs) {
    return Math.floorDiv(timeMs, slotMs);
  }

  public long first() {
    return last() - SLOTS + 1;
  }

  public long last() {
    return slotOf(newestMs);
  }

  public Instant startOf(long slot) {
    return Instant.ofEpochMilli(slot * slotMs);
  }

  public Duration slot() {
    return Duration.ofMillis(slotMs);
  }

  /** A clock that is ahead must not empty the span. */
  static long notAhead(long timestampMs) {
    return Math.min(timestampMs, System.currentTimeMillis());
  }
}

package io.fleetgov.app.internal.dashboard;

import java.time.Duration;
import java.time.Instant;

/**
 * The stretch of time that is shown, in slots that are aligned to the clock. It ends with the
 * newest record and not with the present, so a fleet that has stopped can still be looked at.
 */
final class Span {
  static final int SLOTS = 60;

  private final long slotMs;
  private long newestMs;

  Span(Duration length) {
    slotMs = 1_000 * Math.max(1, Math.round(length.toSeconds() / (double) SLOTS));
  }

  /** Moves on to a record's time, and returns it. A clock that is ahead must not empty the span. */
  long reach(long timestampMs) {
    long timeMs = Math.min(timestampMs, System.currentTimeMillis());
    newestMs = Math.max(newestMs, timeMs);
    return timeMs;
  }

  long slotOf(long timeMs) {
    return Math.floorDiv(timeMs, slotMs);
  }

  long first() {
    return last() - SLOTS + 1;
  }

  long last() {
    return slotOf(newestMs);
  }

  Instant startOf(long slot) {
    return Instant.ofEpochMilli(slot * slotMs);
  }

  double slotS() {
    return slotMs / 1e3;
  }
}

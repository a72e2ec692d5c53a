package io.fleetgov.producers.internal.mqtt;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Pauses that double after each failure. They are random, so that a fleet does not act as one. */
public final class Backoff {
  private final Duration first;
  private final Duration longest;
  private long ceilingNs;

  public Backoff(Duration first, Duration longest) {
    this.first = first;
    this.longest = longest;
    ceilingNs = first.toNanos();
  }

  /** From half of the present ceiling to all of it. */
  public long nextNs() {
    long pauseNs = ThreadLocalRandom.current().nextLong(ceilingNs / 2, ceilingNs);
    ceilingNs = Math.min(2 * ceilingNs, longest.toNanos());
    return pauseNs;
  }

  public void reset() {
    ceilingNs = first.toNanos();
  }
}

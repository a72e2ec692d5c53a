package io.fleetgov.producers.internal.fleet;

import io.fleetgov.kafka.internal.Worker;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Holds a sender back so that its time runs at a multiple of the clock's. */
public final class Pacer {
  private static final long MAX_SLEEP_MS = 100;

  private final double speed;
  private final BooleanSupplier stopped;
  private long startNs;
  private double startS = Double.NaN;

  /** A speed of 0 never waits, and no wait outlasts {@code stopped}. */
  public Pacer(double speed, BooleanSupplier stopped) {
    this.speed = speed;
    this.stopped = stopped;
  }

  /** Waits until a time is due, counted from the first call's. Returns false once stopped. */
  public boolean awaitTime(double timeS) {
    if (Double.isNaN(startS)) {
      startS = timeS;
      startNs = System.nanoTime();
    }
    while (speed > 0 && !stopped.getAsBoolean()) {
      long aheadMs = (long) (1e3 * (timeS - startS) / speed - (System.nanoTime() - startNs) / 1e6);
      if (aheadMs <= 0) {
        break;
      }
      Worker.pause(Duration.ofMillis(Math.min(aheadMs, MAX_SLEEP_MS)));
    }
    return !stopped.getAsBoolean();
  }
}

package io.fleetgov.core.internal;

/** A running root mean square. */
public final class Rms {
  private double sumOfSquares;
  private long count;

  public void add(double value) {
    sumOfSquares += value * value;
    count++;
  }

  public long count() {
    return count;
  }

  /** NaN when nothing was added. */
  public double value() {
    return Math.sqrt(sumOfSquares / count);
  }
}

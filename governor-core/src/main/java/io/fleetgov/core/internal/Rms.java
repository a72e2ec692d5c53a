package io.fleetgov.core.internal;

/** A running root mean square. */
public final class Rms {
  private double sumOfSquares;
  private long count;

  public void add(double value) {
    sumOfSquares += value * value;
    count++;
  }

  public void addAll(Rms other) {
    addAll(other.sumOfSquares, other.count);
  }

  public void addAll(double moreSquares, long moreValues) {
    sumOfSquares += moreSquares;
    count += moreValues;
  }

  public double sumOfSquares() {
    return sumOfSquares;
  }

  public long count() {
    return count;
  }

  /** NaN when nothing was added. */
  public double value() {
    return Math.sqrt(sumOfSquares / count);
  }
}

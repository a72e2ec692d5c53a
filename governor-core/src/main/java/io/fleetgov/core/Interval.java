package io.fleetgov.core;

/** A closed, finite interval. */
public record Interval(double min, double max) {
  public Interval {
    if (!(Double.isFinite(min) && Double.isFinite(max) && min <= max)) {
      throw new IllegalArgumentException("[" + min + ", " + max + "] is not a finite interval");
    }
  }

  /** False for NaN. */
  public boolean contains(double value) {
    return value >= min && value <= max;
  }

  public double width() {
    return max - min;
  }

  public double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }

  /** The point a share of the way from {@code min} to {@code max}. */
  public double at(double share) {
    return min + share * (max - min);
  }
}

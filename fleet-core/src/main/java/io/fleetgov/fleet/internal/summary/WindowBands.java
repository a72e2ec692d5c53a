package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.Interval;

/** The fifths of a plant's window, by which reports and datasets tell driving apart. */
public final class WindowBands {
  public static final int COUNT = 5;

  private WindowBands() {}

  /** From 0. A command outside the window counts for the nearest band. */
  public static int of(double commandA, Interval window) {
    return Math.min(
        COUNT - 1,
        (int) (COUNT * (window.clamp(commandA) - window.min()) / (window.max() - window.min())));
  }

  public static Interval rangeOf(int band, Interval window) {
    return new Interval(window.at((double) band / COUNT), window.at((band + 1.0) / COUNT));
  }
}

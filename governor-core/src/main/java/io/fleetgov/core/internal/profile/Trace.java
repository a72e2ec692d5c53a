package io.fleetgov.core.internal.profile;

import java.util.Arrays;

/** Values at increasing times, counted from the first. */
public final class Trace {
  /** Sample times are products of a rounded step, and may fall just short of a row's time. */
  private static final double TIME_SLACK_S = 1e-9;

  private final double[] timesS;
  private final double[] values;

  public Trace(double[] timesS, double[] values) {
    if (timesS.length < 2 || timesS.length != values.length) {
      throw new IllegalArgumentException("a trace needs two or more times, with a value for each");
    }
    this.timesS = Arrays.stream(timesS).map(timeS -> timeS - timesS[0]).toArray();
    this.values = values.clone();
    for (int row = 1; row < timesS.length; row++) {
      if (!(this.timesS[row] > this.timesS[row - 1])) {
        throw new IllegalArgumentException(
            "time does not increase after " + timesS[row - 1] + " s");
      }
    }
  }

  public double durationS() {
    return timesS[timesS.length - 1];
  }

  /** The value of the last row at or before a time. */
  public double heldAt(double timeS) {
    return values[rowAt(timeS)];
  }

  public double interpolatedAt(double timeS) {
    int row = rowAt(timeS);
    return values[row] + slopeAfter(row) * (timeS - timesS[row]);
  }

  /** The derivative of {@link #interpolatedAt}, per second. */
  public double slopeAt(double timeS) {
    return slopeAfter(rowAt(timeS));
  }

  private double slopeAfter(int row) {
    return row == timesS.length - 1
        ? 0
        : (values[row + 1] - values[row]) / (timesS[row + 1] - timesS[row]);
  }

  private int rowAt(double timeS) {
    int found = Arrays.binarySearch(timesS, timeS + TIME_SLACK_S);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }
}

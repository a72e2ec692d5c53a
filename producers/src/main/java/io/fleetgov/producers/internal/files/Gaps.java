package io.fleetgov.producers.internal.files;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The pauses in a recording that is otherwise sampled at a steady rate, such as a parked car's. */
final class Gaps {
  private static final double MIN_STEPS_MISSED = 10;
  private static final double MIN_GAP_S = 10;

  /** A table of breakpoints has no steady rate, and its long steps are meant. */
  private static final double MIN_STEADY_SHARE = 0.9;

  private final double[] timesS;
  private final double usualStepS;
  private final double thresholdS;

  Gaps(double[] timesS) {
    this.timesS = timesS;
    double[] stepsS =
        IntStream.range(1, timesS.length).mapToDouble(this::stepBeforeS).sorted().toArray();
    usualStepS = stepsS[stepsS.length / 2];
    long steady = Arrays.stream(stepsS).filter(stepS -> stepS <= 1.5 * usualStepS).count();
    thresholdS =
        steady >= MIN_STEADY_SHARE * stepsS.length
            ? Math.max(MIN_GAP_S, MIN_STEPS_MISSED * usualStepS)
            : Double.POSITIVE_INFINITY;
  }

  boolean precedes(int row) {
    return stepBeforeS(row) > thresholdS;
  }

  double[] lengthsS() {
    return IntStream.range(1, timesS.length)
        .filter(this::precedes)
        .mapToDouble(this::stepBeforeS)
        .toArray();
  }

  /** The times with each gap shrunk to one usual step. */
  double[] closedTimesS() {
    double[] closedS = new double[timesS.length];
    double removedS = 0;
    for (int row = 1; row < timesS.length; row++) {
      removedS += precedes(row) ? stepBeforeS(row) - usualStepS : 0;
      closedS[row] = timesS[row] - timesS[0] - removedS;
    }
    return closedS;
  }

  double stepBeforeS(int row) {
    return timesS[row] - timesS[row - 1];
  }
}

package io.fleetgov.logs.internal.files;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pauses in a profile that is otherwise sampled more often, such as a parked car's. */
final class Gaps {
  /** A table of breakpoints has many long steps, which are meant. A recording has few. */
  private static final double COMMON_SHARE = 0.9;

  private static final double MIN_COMMON_STEPS = 10;

  /** A step that is this long and this many usual steps is a gap, however short the recording. */
  private static final double PARKED_S = 600;

  private static final double PARKED_STEPS = 100;

  final double usualStepS;
  private final double[] timesS;
  private final double thresholdS;

  /** No step up to {@code minGapS} is a gap, unless the user's {@code maxStepS} says so. */
  Gaps(double[] timesS, double minGapS, @Nullable Double maxStepS) {
    this.timesS = timesS;
    double[] stepsS = stepsS().sorted().toArray();
    usualStepS = stepsS.length == 0 ? 0 : stepsS[(stepsS.length - 1) / 2];
    double commonS =
        stepsS.length == 0 ? 0 : stepsS[(int) Math.ceil(COMMON_SHARE * stepsS.length) - 1];
    thresholdS =
        maxStepS != null
            ? maxStepS
            : Math.min(
                Math.max(minGapS, MIN_COMMON_STEPS * commonS),
                Math.max(PARKED_S, PARKED_STEPS * usualStepS));
  }

  boolean precedes(int row) {
    return stepBeforeS(row) > thresholdS;
  }

  DoubleStream lengthsS() {
    return stepsS().filter(stepS -> stepS > thresholdS);
  }

  long irregularSteps() {
    return stepsS()
        .filter(stepS -> stepS <= thresholdS && Cadence.isIrregular(stepS, usualStepS))
        .count();
  }

  /** The times from 0, with each gap shrunk to one usual step. */
  double[] closedTimesS() {
    double[] closedS = new double[timesS.length];
    double removedS = 0;
    for (int row = 1; row < timesS.length; row++) {
      removedS += precedes(row) ? stepBeforeS(row) - Math.min(usualStepS, thresholdS) : 0;
      closedS[row] = timesS[row] - timesS[0] - removedS;
    }
    return closedS;
  }

  double stepBeforeS(int row) {
    return timesS[row] - timesS[row - 1];
  }

  /** Less the slivers that stand for a repeated time. */
  private DoubleStream stepsS() {
    return IntStream.range(1, timesS.length)
        .mapToDouble(this::stepBeforeS)
        .filter(stepS -> stepS > 1.5 * ProfileRows.STEP_WIDTH_S);
  }
}

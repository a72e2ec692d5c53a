package io.fleetgov.logs.internal.signals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * How a series was logged, going by its first samples.
 *
 * @param stepS the median; infinite for fewer than two times
 * @param gapS nothing is carried over a longer step
 * @param onChange whether it has a sample only where its value changes
 * @param bursts whether those changes come at a steady rate, as a sensor with dropouts would too
 * @param crowded whether many of its times have several values
 */
public record Pace(double stepS, double gapS, boolean onChange, boolean bursts, boolean crowded) {
  /** In usual steps. Two rows that changed places make a step of two, which is no gap. */
  public static final double GAP_STEPS = 3.5;

  private static final int SURVEYED_SAMPLES = 2_000;

  /** Fewer steps do not show a rate. */
  private static final int MIN_REGULAR_STEPS = 8;

  static Pace of(Series series, List<Signal> signals, @Nullable Double maxStepS) {
    List<Sample> samples = series.first(SURVEYED_SAMPLES);
    DoubleStream.Builder forward = DoubleStream.builder();
    int repeats = 0;
    int clashes = 0;
    for (int i = 1; i < samples.size(); i++) {
      double stepS = samples.get(i).timeS() - samples.get(i - 1).timeS();
      boolean same = Arrays.equals(samples.get(i).values(), samples.get(i - 1).values());
      if (stepS > 0) {
        forward.add(stepS);
        // Loggers close a recording with the last value once more.
        repeats += same && i < samples.size() - 1 ? 1 : 0;
      } else if (stepS == 0 && !same) {
        clashes++;
      }
    }
    double[] stepsS = forward.build().sorted().toArray();
    double usualS = stepsS.length == 0 ? Double.POSITIVE_INFINITY : stepsS[(stepsS.length - 1) / 2];
    boolean regular =
        stepsS.length >= MIN_REGULAR_STEPS && stepsS[stepsS.length * 4 / 5] < 1.5 * usualS;
    // In a steady stream, one pause is a dropout, unless it is the wait for the first change.
    boolean waits =
        regular
            && (stepsS[stepsS.length - 2] > GAP_STEPS * usualS
                || samples.get(1).timeS() - samples.get(0).timeS() > GAP_STEPS * usualS);
    boolean onChange =
        repeats <= samples.size() / 100
            && series.signals().stream()
                .map(signals::get)
                .allMatch(
                    signal ->
                        regular
                            ? waits && signal.kind() == Signal.Kind.COMMANDED
                            : signal.kind() != Signal.Kind.MEASURED);
    // A lone measurement says nothing of any other time.
    double gapS = maxStepS != null ? maxStepS : stepsS.length == 0 ? 0 : GAP_STEPS * usualS;
    return new Pace(
        usualS,
        onChange ? Double.POSITIVE_INFINITY : gapS,
        onChange,
        onChange && regular,
        !onChange && clashes > Math.max(2, samples.size() / 5));
  }

  /** A step's length as people would say it. */
  public static double rounded(double stepS) {
    if (!(stepS < 1000)) {
      return Math.rint(stepS);
    }
    return BigDecimal.valueOf(stepS).round(new MathContext(3)).doubleValue();
  }
}

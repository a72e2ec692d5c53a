package io.fleetgov.app.internal.report;

import java.util.List;
import org.HdrHistogram.PackedHistogram;

/** The sizes of gaps. Percentiles are right to 1 %, or to a microampere. */
final class GapSpread {
  private static final double UNITS_PER_A = 1e6;

  /** No sound decision comes near it, and the histogram needs a limit. */
  private static final double MAX_UNITS = 1e15;

  private final PackedHistogram sizes = new PackedHistogram(2);
  private long zeros;
  private double worstA = Double.NaN;

  void add(double gapA) {
    double sizeA = Math.abs(gapA);
    if (sizeA == 0) {
      // The commonest by far, and counting is quicker than recording.
      zeros++;
    } else {
      sizes.recordValue(Math.round(Math.min(MAX_UNITS, sizeA * UNITS_PER_A)));
    }
    worstA = worstA > sizeA ? worstA : sizeA;
  }

  /** Named after what the gap is of, such as {@code nominal_p50_a}. */
  Figures figures(String subject) {
    if (zeros > 0) {
      sizes.recordValueWithCount(0, zeros);
      zeros = 0;
    }
    Figures figures = new Figures();
    for (int percent : List.of(50, 95, 99)) {
      figures.with(
          subject + "_p" + percent + "_a",
          Math.min(worstA, sizes.getValueAtPercentile(percent) / UNITS_PER_A));
    }
    return figures.with(subject + "_worst_a", worstA);
  }
}

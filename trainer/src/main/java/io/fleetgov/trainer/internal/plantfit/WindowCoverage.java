package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.LoggedDrive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Where in the window the fitted rows lie. Elsewhere the fitted plant is a guess. */
final class WindowCoverage {
  private static final int BANDS = 10;

  /** The time that a band needs, in the plant's steps. */
  private static final int LEAST_STEPS = 50;

  private final Interval window;
  private final double[] stepsInBand = new double[BANDS];
  private final DoubleSummaryStatistics currentsA = new DoubleSummaryStatistics();

  WindowCoverage(FitData data, Interval window) {
    this.window = window;
    for (FitData.Piece piece : data.pieces) {
      LoggedDrive drive = piece.drive();
      for (int row = 1; row < drive.rows(); row++) {
        if (data.isFitted(piece, row)) {
          double currentA = window.clamp(drive.command(row));
          int band = (int) (BANDS * (currentA - window.min()) / window.width());
          stepsInBand[Math.min(BANDS - 1, band)] +=
              (drive.timeS(row) - drive.timeS(row - 1)) / data.stepS;
          currentsA.accept(currentA);
        }
      }
    }
  }

  /** From the lowest current to the highest. */
  Interval span() {
    return new Interval(currentsA.getMin(), currentsA.getMax());
  }

  double uncoveredShare() {
    return (double) Arrays.stream(stepsInBand).filter(steps -> steps < LEAST_STEPS).count() / BANDS;
  }

  List<String> warnings() {
    List<String> holes = new ArrayList<>();
    for (int end = 0, from = 0; end <= BANDS; end++) {
      if (end == BANDS || stepsInBand[end] >= LEAST_STEPS) {
        if (end > from) {
          holes.add(
              Text.format(
                  "%.0f to %.0f A",
                  window.at((double) from / BANDS), window.at((double) end / BANDS)));
        }
        from = end + 1;
      }
    }
    return holes.isEmpty()
        ? List.of()
        : List.of(
            "the logs hardly cover "
                + String.join(" and ", holes)
                + ", so the plant is a guess there; add a log that does, or narrow the window");
  }
}

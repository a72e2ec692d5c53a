package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.files.ProfileRows.Point;
import io.fleetgov.logs.internal.signals.Pace;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Finds the rows of a speed that no vehicle could have come to. */
final class SpeedLeaps {
  /** About one and a half times what tyres can do. */
  private static final double MAX_ACCELERATION_M_S2 = 15;

  /** For a sensor's noise and resolution. */
  private static final double SLACK_M_S = 1;

  /** A slow sensor's value may be repeated for so long, and then catch up at once. */
  private static final double MAX_STALE_S = 1;

  /** A stretch between two leaps that is no longer is a fault, and a longer one is driven. */
  private static final double MAX_FAULT_S = 5;

  private SpeedLeaps() {}

  /**
   * The other points. Those left out go to {@code bad}, and the steps that are kept to {@code
   * meant}.
   */
  static List<Point> without(List<Point> points, Findings bad, Findings meant) {
    int[] starts = starts(points);
    List<Point> kept = new ArrayList<>(points.size());
    for (int i = 0; i + 1 < starts.length; i++) {
      List<Point> stretch = points.subList(starts[i], starts[i + 1]);
      Point next = i + 2 < starts.length ? points.get(starts[i + 1]) : null;
      Point last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      boolean brief =
          stretch.get(stretch.size() - 1).timeS() - stretch.get(0).timeS() <= MAX_FAULT_S;
      int dropped = 0;
      if (last == null) {
        dropped =
            brief
                    && next != null
                    && stretch.size() < starts[i + 2] - starts[i + 1]
                    && !isBreakpoint(points, starts[i + 1])
                ? stretch.size()
                : 0;
      } else if (isBreakpoint(points, starts[i])) {
        meant.add(
            stretch.get(0).line(),
            "the speed changes faster than a vehicle's can, and is taken for a step that is meant");
      } else if (last.equals(points.get(starts[i] - 1)) || !isReachable(last, stretch.get(0), 0)) {
        dropped =
            brief && (next == null ? stretch.size() < kept.size() : isReachable(last, next, 0))
                ? stretch.size()
                : 1;
        while (dropped < stretch.size() && !isReachable(last, stretch.get(dropped), 0)) {
          dropped++;
        }
      }
      Point other = last != null ? last : next;
      for (Point point : stretch.subList(0, dropped)) {
        bad.add(
            point.line(),
            Text.format(
                "a speed of %.4g m/s beside one of %.4g m/s takes an impossible acceleration, so the row is skipped; if many are, check %s speed",
                point.value(), Objects.requireNonNull(other).value(), UserOption.UNIT));
      }
      kept.addAll(stretch.subList(dropped, stretch.size()));
    }
    return kept;
  }

  /** In a table of breakpoints a value stands for a long hold, which must not be lost with it. */
  private static boolean isBreakpoint(List<Point> points, int index) {
    // The last row ends the hold before it.
    int start = index + 1 < points.size() ? index : index - 2;
    if (start < 0) {
      return false;
    }
    double holdS = points.get(start + 1).timeS() - points.get(start).timeS();
    return holdS > Pace.GAP_STEPS * (points.get(index).timeS() - points.get(index - 1).timeS())
        && Math.abs(points.get(start + 1).value() - points.get(start).value()) <= SLACK_M_S;
  }

  /** Where each stretch with no leap begins, and then the end of all. */
  private static int[] starts(List<Point> points) {
    IntStream.Builder starts = IntStream.builder().add(0);
    double changedS = points.get(0).timeS();
    for (int i = 1; i < points.size(); i++) {
      Point from = points.get(i - 1);
      Point to = points.get(i);
      // The same time twice is a step that is meant.
      if (to.timeS() - from.timeS() > 1.5 * ProfileRows.STEP_WIDTH_S
          && !isReachable(from, to, Math.min(MAX_STALE_S, to.timeS() - changedS))) {
        starts.add(i);
      }
      changedS = to.value() == from.value() ? changedS : to.timeS();
    }
    return starts.add(points.size()).build().toArray();
  }

  private static boolean isReachable(Point from, Point to, double leastS) {
    return Math.abs(to.value() - from.value())
        <= SLACK_M_S + MAX_ACCELERATION_M_S2 * Math.max(leastS, to.timeS() - from.timeS());
  }
}

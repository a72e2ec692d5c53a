package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.profile.Trace;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import java.util.List;
import java.util.stream.IntStream;

/** One vehicle's rows of a profile, as a demand with its gaps closed. */
final class Drive {
  private static final double MIN_SPEED_GAP_S = 10;

  /** A load is often held for a while on purpose, which a speed seldom is. */
  private static final double MIN_LOAD_GAP_S = 60;

  final Gaps gaps;
  final DemandProfile demand;

  /** Trapezoidal; only a speed's means anything. */
  final double distanceM;

  Drive(
      Table table,
      FileKind kind,
      List<ProfileRows.Point> points,
      LoadFollowing rule,
      Interval window) {
    double[] values = points.stream().mapToDouble(ProfileRows.Point::value).toArray();
    gaps =
        new Gaps(
            points.stream().mapToDouble(ProfileRows.Point::timeS).toArray(),
            kind == FileKind.SPEED ? MIN_SPEED_GAP_S : MIN_LOAD_GAP_S,
            table.options().maxStepS());
    distanceM =
        IntStream.range(1, values.length)
            .filter(row -> !gaps.precedes(row))
            .mapToDouble(row -> (values[row - 1] + values[row]) / 2 * gaps.stepBeforeS(row))
            .sum();
    double[] timesS = gaps.closedTimesS();
    Trace trace = trace(table, timesS, values);
    demand =
        switch (kind) {
          case SPEED ->
              Profiles.ofSpeed(
                  trace,
                  new Trace(
                      timesS, points.stream().mapToDouble(ProfileRows.Point::grade).toArray()),
                  rule,
                  window);
          case POWER -> Profiles.ofPower(trace, rule, window);
          default -> Profiles.ofCurrent(trace);
        };
  }

  private static Trace trace(Table table, double[] timesS, double[] values) {
    double durationS = timesS[timesS.length - 1];
    if (!(durationS <= ProfileFile.MAX_DURATION_S)) {
      throw table.error(
          Text.format(
              "it lasts %.4g s, past the limit of %.0f s; check %s time",
              durationS, ProfileFile.MAX_DURATION_S, UserOption.UNIT));
    }
    try {
      return new Trace(timesS, values);
    } catch (IllegalArgumentException e) {
      throw table.error(
          e.getMessage()
              + ", once it is counted from the first row; check "
              + UserOption.UNIT
              + " time");
    }
  }
}

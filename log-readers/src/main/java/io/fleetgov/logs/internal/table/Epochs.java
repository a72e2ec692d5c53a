package io.fleetgov.logs.internal.table;

import io.fleetgov.core.Interval;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Times counted since 1970, whose size shows their unit. */
final class Epochs {
  /** The years 2000 to 2100. */
  private static final Interval RECENT_S = new Interval(946_684_800, 4_102_444_800.0);

  /** A logger's microseconds since it was switched on may be as large, but step by thousands. */
  private static final double MAX_STEP_S = 60;

  private Epochs() {}

  /** The unit in which a column's first cells are recent times at a recording's steps. */
  static Optional<Unit> unitOf(List<String> cells) {
    double[] times =
        cells.stream()
            .mapToDouble(cell -> DecimalMark.shownBy(cell).orElse(DecimalMark.POINT).parse(cell))
            .filter(Double::isFinite)
            .sorted()
            .distinct()
            .toArray();
    double[] steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    return Stream.of(Unit.SECOND, Unit.MILLISECOND, Unit.MICROSECOND, Unit.NANOSECOND)
        .filter(
            unit ->
                steps.length > 0
                    && RECENT_S.contains(unit.toSi(times[times.length / 2], 0))
                    && unit.toSi(steps[(steps.length - 1) / 2], 0) <= MAX_STEP_S)
        .findFirst();
  }
}

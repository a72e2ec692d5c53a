package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns a column of dates or clock readings into seconds since its first, for one pass over it. A
 * stamp with no zone is taken for UTC, since only differences are used.
 */
final class StampReader {
  private static final long HOUR_S = 3_600;
  private static final long DAY_S = 24 * HOUR_S;

  /** The first stamp of a pass, which all of a table's time columns count from. */
  static final class Origin {
    private boolean known;
    private long wholeS;
    private int nanos;
  }

  private final TimeCells cells;
  private final @Nullable Column dates;
  private final boolean dated;
  private final DateOrder order;
  private final @Nullable Unit lastOfTwo;
  private final Origin origin;
  private final Consumer<String> warnings;
  private boolean started;
  private long lastS;

  /** Settles what the stamps leave open, which may take a look at every row. */
  StampReader(
      Grid grid,
      Column time,
      TimeCells cells,
      @Nullable Column dates,
      Origin origin,
      Consumer<String> warnings) {
    this.cells = cells;
    this.origin = origin;
    this.warnings = warnings;
    List<Stamp> head =
        grid.layout.firstRows().stream()
            .map(cells::text)
            .map(Stamp::parse)
            .filter(Objects::nonNull)
            .toList();
    this.dates = dates;
    dated = dates != null || cells.isDated();
    order = dated ? settleOrder(grid, dates == null ? time : dates) : DateOrder.DAY_FIRST;
    lastOfTwo =
        dates != null && head.stream().noneMatch(StampReader::isMinutesAndSeconds)
            ? Unit.MINUTE
            : settleTwoFields(grid, time, head);
  }

  /** NaN if the row has no such stamp as the others. */
  double seconds(Cells row) {
    Stamp stamp = Stamp.parse(cells.text(row));
    Stamp ofDay = dates == null ? stamp : Stamp.parse(row.get(dates.index()));
    if (stamp == null || ofDay == null || (ofDay.day() != null) != dated) {
      return Double.NaN;
    }
    Stamp.Clock clock = stamp.clock();
    Unit last = clock == null ? Unit.SECOND : clock.last() == null ? lastOfTwo : clock.last();
    if (last == null) {
      return Double.NaN;
    }
    long wholeS =
        clock == null ? 0 : clock.sixties() * (last == Unit.MINUTE ? 60 : 1) - clock.zoneS();
    Stamp.Day day = ofDay.day();
    try {
      wholeS =
          day != null
              ? wholeS + DAY_S * day.number(order)
              : unwrap(
                  wholeS,
                  clock != null && clock.fields() == 2 && last == Unit.SECOND ? HOUR_S : DAY_S);
    } catch (DateTimeException e) {
      return Double.NaN;
    }
    int nanos = clock == null ? 0 : clock.nanos();
    if (!origin.known) {
      origin.known = true;
      origin.wholeS = wholeS;
      origin.nanos = nanos;
    }
    started = true;
    lastS = wholeS;
    // One division, so that 2.99 s is the very number that "2.99" would be.
    return (1e9 * (double) (wholeS - origin.wholeS) + (nanos - origin.nanos)) / 1e9;
  }

  /** A clock that falls back by over half its round has started the next. */
  private long unwrap(long readingS, long roundS) {
    if (!started || readingS >= roundS) {
      return readingS;
    }
    long sameRoundS = Math.floorDiv(lastS, roundS) * roundS + Math.floorMod(readingS, roundS);
    if (sameRoundS < lastS - roundS / 2) {
      warnings.accept(
          "its clock has no date and starts over, which is read as the next "
              + (roundS == DAY_S ? "day" : "hour"));
      return sameRoundS + roundS;
    }
    // A straggler from just before the turn.
    return sameRoundS > lastS + roundS * 23 / 24 ? sameRoundS - roundS : sameRoundS;
  }

  /** The order plays no part if all rows are of one day. */
  private static DateOrder settleOrder(Grid grid, Column column) {
    DateOrder given = grid.options.dateOrder();
    if (given != null) {
      return given;
    }
    Set<Stamp.Day> open = new HashSet<>();
    List<DateOrder> shown = new ArrayList<>();
    grid.scan(
        row -> {
          Stamp stamp = Stamp.parse(row.get(column.index()));
          Stamp.Day day = stamp == null ? null : stamp.day();
          if (day == null || day.shown() != null) {
            return day == null || !open.isEmpty();
          }
          open.add(day);
          if (Math.max(day.first(), day.second()) > 12) {
            shown.add(day.first() > 12 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST);
          }
          return shown.isEmpty();
        });
    if (shown.isEmpty() && open.size() > 1) {
      throw grid.file.error(
          "the dates in "
              + Text.quote(column.heading())
              + " may have the day or the month first; give "
              + UserOption.DATES
              + " day-first|month-first");
    }
    return shown.isEmpty() ? DateOrder.DAY_FIRST : shown.get(0);
  }

  private static @Nullable Unit settleTwoFields(Grid grid, Column time, List<Stamp> head) {
    Unit given = grid.options.units().get(Role.TIME);
    String heading = Heading.compact(time.heading());
    if (given == Unit.SECOND || given == Unit.MINUTE) {
      return given;
    } else if (heading.contains("hhmm")) {
      return Unit.MINUTE;
    } else if (heading.contains("mmss")
        || head.stream().anyMatch(StampReader::isMinutesAndSeconds)) {
      return Unit.SECOND;
    } else if (2
            * head.stream()
                .map(Stamp::clock)
                .filter(clock -> clock != null && clock.last() == null)
                .count()
        > head.size()) {
      throw grid.file.error(
          "the times in "
              + Text.quote(time.heading())
              + " may be h:mm or m:ss; give the unit of the last field, as "
              + UserOption.UNIT
              + " time=min|s");
    }
    return null;
  }

  private static boolean isMinutesAndSeconds(Stamp stamp) {
    Stamp.Clock clock = stamp.clock();
    return clock != null && clock.fields() == 2 && clock.last() != null;
  }
}

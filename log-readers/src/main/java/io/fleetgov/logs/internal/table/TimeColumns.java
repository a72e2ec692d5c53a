package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** A table's time columns, and which of them have gone into its rows. */
final class TimeColumns {
  private final Grid grid;
  private final boolean isLong;
  private final Consumer<String> warnings;
  private final Map<Integer, TimeCells> timeCells = new HashMap<>();
  private final Set<Integer> helpers = new HashSet<>();
  private final Map<Column, String> timeNotes = new HashMap<>();

  /** With one signal a row, {@code isLong}, no column has a time of its own. */
  TimeColumns(Grid grid, boolean isLong, Consumer<String> warnings) {
    this.grid = grid;
    this.isLong = isLong;
    this.warnings = warnings;
  }

  TimeCells timeCells(int column) {
    return timeCells.computeIfAbsent(column, key -> new TimeCells(grid, key));
  }

  /** Of the columns that are named as times, those that could be the time of the whole. */
  List<Integer> mainTimes(List<Integer> named) {
    List<Integer> clock = TimeCells.clockParts(grid);
    List<Integer> whole = new ArrayList<>(named);
    if (!clock.isEmpty()) {
      whole.removeIf(
          i ->
              clock.contains(i)
                  || grid.heading(i).names(Role.DATE)
                  || Unit.isAny(grid.heading(i).text()));
      return whole.isEmpty() ? List.of(clock.get(clock.size() - 1)) : whole;
    } else if (named.size() > 1) {
      named.forEach(i -> whole.removeAll(timeCells(i).joined));
    }
    return isLong ? whole : OwnTimes.mains(grid, whole);
  }

  /** Notes what the main time is made of. */
  void use(Column time) {
    TimeCells cells = timeCells(time.index());
    helpers.addAll(cells.joined);
    if (!cells.joined.isEmpty()) {
      timeNotes.put(
          time,
          "; joined with "
              + Text.quoteAll(cells.joined.stream().map(i -> grid.heading(i).text()).toList()));
    }
    if (cells.packed != null) {
      warnings.accept(
          Text.quote(time.heading()) + " is a packed clock, and is read as " + cells.packed.label);
    }
  }

  /** Whether a column of dates is needed beside a time, and can be read. */
  boolean givesDays(Column date, Column time) {
    TimeCells cells = timeCells(time.index());
    if (cells.isDated() || date.index() == time.index()) {
      return false;
    } else if (grid.layout.firstCells(date.index()).stream()
        .allMatch(cell -> Stamp.parse(cell) == null)) {
      warnings.accept(
          Text.quote(date.heading())
              + " cannot be read as dates, so a change of day may be missed; save them as in 2024-03-04");
      return false;
    }
    helpers.add(date.index());
    return true;
  }

  /** Each column of values, with the time that it goes by. */
  Map<Column, Column> timesOf(List<Column> valued, Column time) {
    OwnTimes times = new OwnTimes(grid, time, this::timeCells, warnings);
    // The user's choice of a time for a single signal leaves nothing open.
    boolean chosen = valued.size() == 1 && grid.options.columns().containsKey(Role.TIME);
    Map<Column, Column> timeOf = new LinkedHashMap<>();
    valued.forEach(column -> timeOf.put(column, chosen ? time : times.of(column)));
    timeOf.forEach(
        (column, own) -> {
          if (!own.equals(time)) {
            helpers.add(own.index());
            timeNotes.put(column, "; its time is " + Text.quote(own.heading()));
            // In a log, the rows show how each signal was matched with the others.
            if (valued.size() == 1) {
              warnings.accept(
                  Text.quote(column.heading())
                      + " goes by "
                      + Text.quote(own.heading())
                      + " in column "
                      + (own.index() + 1)
                      + "; if that is not its time, give "
                      + UserOption.COLUMN
                      + " time=NAME");
            }
          }
        });
    return timeOf;
  }

  boolean isHelper(int column) {
    return helpers.contains(column);
  }

  String noteOn(Column column) {
    return timeNotes.getOrDefault(column, "");
  }
}

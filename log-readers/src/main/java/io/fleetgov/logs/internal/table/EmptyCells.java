package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Tells, from a table's first rows, cells that are empty by design from those that are damaged. */
final class EmptyCells {
  private static final int SURVEYED_ROWS = 2_000;

  /** Fewer are accidents. */
  private static final int MIN_EMPTY = 3;

  /** A slower signal has an empty cell after at least one in so many of its values. */
  private static final int MAX_VALUES_A_BREAK = 2;

  private final Map<Column, Tally> tallies = new LinkedHashMap<>();
  private final BitSet filledBesideSignals = new BitSet();
  private final List<BitSet> otherRows = new ArrayList<>();
  private int rows;

  private static final class Tally {
    int filled;
    int empty;
    int breaks;
    int repeats;
    String last = "";
  }

  /** {@code timeOf} has each column of values with its time. */
  EmptyCells(Grid grid, Map<Column, Column> timeOf) {
    timeOf.keySet().forEach(column -> tallies.put(column, new Tally()));
    if (grid.layout.firstRows().stream().anyMatch(this::lacksAny)) {
      grid.scan(
          row -> {
            take(row, timeOf);
            return ++rows < SURVEYED_ROWS;
          });
    }
  }

  /** Whether a column is logged less often than there are rows. */
  boolean isSlower(Column column) {
    Tally tally = Objects.requireNonNull(tallies.get(column));
    if (tally.empty < MIN_EMPTY || column.role() == Role.LABEL) {
      return false;
    } else if (tally.breaks > 1) {
      boolean onChange =
          column.role().isCommand()
              && tally.repeats == 0
              && MAX_VALUES_A_BREAK * tally.empty > tally.filled;
      return onChange || MAX_VALUES_A_BREAK * tally.breaks >= tally.filled;
    }
    // A single value is a demand that has not changed yet, or the start of a very slow signal.
    return tally.filled <= 1 && tallies.size() > 1;
  }

  /**
   * Whether some rows are a bus's other messages: they have numbers where the signals' rows never
   * do.
   */
  boolean hasOtherMessages() {
    return otherRows.stream()
                .filter(filled -> filled.stream().anyMatch(i -> !filledBesideSignals.get(i)))
                .count()
            > 1
        && tallies.values().stream().anyMatch(tally -> tally.breaks > 1);
  }

  private boolean lacksAny(Cells row) {
    for (Column column : tallies.keySet()) {
      if (Cells.isMissing(row.get(column.index()))) {
        return true;
      }
    }
    return false;
  }

  private void take(Cells row, Map<Column, Column> timeOf) {
    boolean any = false;
    for (Map.Entry<Column, Tally> entry : tallies.entrySet()) {
      Tally tally = entry.getValue();
      String cell = row.get(entry.getKey().index());
      if (Cells.isMissing(row.get(Objects.requireNonNull(timeOf.get(entry.getKey())).index()))) {
        continue;
      }
      if (Cells.isMissing(cell)) {
        tally.empty++;
        tally.breaks += tally.last.isEmpty() ? 0 : 1;
        tally.last = "";
      } else {
        any = true;
        tally.filled++;
        tally.repeats += cell.equals(tally.last) ? 1 : 0;
        tally.last = cell;
      }
    }
    BitSet filled = any ? filledBesideSignals : new BitSet();
    IntStream.range(0, row.size())
        .filter(i -> DecimalMark.isNumber(row.get(i)))
        .forEach(filled::set);
    if (!any) {
      otherRows.add(filled);
    }
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Notices a column in which a few names take turns, as the vehicles of a fleet's log do. */
final class Turns {
  private static final Pattern ID =
      Pattern.compile(
          ".*(id|name|serial|imei|plate|unit|device|no|nr|number|asset|bus|tracker|host|source|equipment|fahrzeug)");

  /** A vehicle may join late, so a column that is called like an id is followed this far. */
  private static final int SURVEYED_ROWS = 50_000;

  /** A gear or a mode comes back too, but then stays for longer. */
  private static final int MAX_ROWS_A_TURN = 2;

  private static final int MIN_TURNS = 3;

  private final Set<String> seen = new HashSet<>();
  private String last = "";
  private boolean cameBack;
  private int runRows;
  private int rows;
  private int runs;
  private int turns;

  private Turns() {}

  /** Only the rows that have a signal count, since a bus's messages take turns as well. */
  static boolean areTakenIn(Grid grid, int column, Predicate<Cells> hasSignal) {
    Turns turns = new Turns();
    if (ID.matcher(Heading.compact(grid.heading(column).text())).matches()) {
      grid.scan(row -> !hasSignal.test(row) || turns.take(row.get(column)));
    } else if (grid.layout.firstCells(column).stream()
        .noneMatch(cell -> Cells.isMissing(cell) || Cells.isValue(cell))) {
      grid.layout.firstRows().stream()
          .filter(hasSignal)
          .forEach(row -> turns.take(row.get(column)));
    }
    turns.take("\n");
    return turns.turns >= Math.min(MIN_TURNS, Math.max(2, turns.rows / 3))
        && 3 * turns.turns >= turns.runs;
  }

  private boolean take(String name) {
    if (!Cells.isMissing(name) && !name.equals(last)) {
      turns += cameBack && runRows <= MAX_ROWS_A_TURN ? 1 : 0;
      cameBack = !seen.add(name.substring(0, Math.min(name.length(), FrameLimits.MAX_ID_CHARS)));
      last = name;
      runRows = 0;
      runs++;
    }
    runRows++;
    return ++rows < SURVEYED_ROWS;
  }
}

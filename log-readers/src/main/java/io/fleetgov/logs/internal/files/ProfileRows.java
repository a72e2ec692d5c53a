package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.signals.Pace;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A profile's usable rows by vehicle, at increasing times from each vehicle's first. */
final class ProfileRows {
  static final int MAX_ROWS = 2_000_000;
  static final double STEP_WIDTH_S = 1e-5;

  /** A row that is later than this in the file belongs to another drive, and is no straggler. */
  private static final int MAX_ROWS_LATE = 3;

  /** Fewer empty cells at a column's end are rows like any other bad ones. */
  private static final int MIN_EMPTY_TAIL = 10;

  /** The grade is 0 if no such column was read. */
  record Point(long line, double timeS, double value, double grade) {}

  final Map<String, List<Point>> byVehicle = new LinkedHashMap<>();
  final Map<Column, DoubleSummaryStatistics> ranges;
  final Findings bad = new Findings();
  final Findings repeated = new Findings();
  final Findings late = new Findings();
  final Findings steps = new Findings();
  final List<String> notes = new ArrayList<>();
  long rowsRead;

  private final Table table;
  private final Column valueColumn;
  private final Map<String, Double> originsS = new HashMap<>();
  private long emptyTail;
  private long lastGoodLine;
  private long firstLateLine;

  ProfileRows(Table table, List<Column> columns, Column valueColumn) {
    this.table = table;
    this.valueColumn = valueColumn;
    ranges = table.forEachRow(columns, this::take);
    // In a table of several cycles, each column ends where its cycle does.
    if (emptyTail >= MIN_EMPTY_TAIL && !byVehicle.isEmpty()) {
      bad.keep(bad.count() - emptyTail);
      notes.add(
          Text.format(
              "%s ends on line %d, and is empty in the %d rows after it",
              Text.quote(valueColumn.heading()), lastGoodLine, emptyTail));
    }
    if (valueColumn.role() == Role.SPEED) {
      dropLeaps();
    }
    long kept = byVehicle.values().stream().mapToLong(List::size).sum();
    int vehicles = byVehicle.size();
    byVehicle.values().removeIf(points -> points.size() < 2);
    if (byVehicle.isEmpty() || bad.count() > kept + repeated.count()) {
      throw table.error(
          Text.format("only %d of its %d rows can be used", kept, rowsRead)
              + bad.describe().stream()
                  .findFirst()
                  .map(first -> "; " + first)
                  .orElse(", and a profile needs two times")
              + table.doubtOfVehicles(columns).map(doubt -> "; " + doubt).orElse(""));
    } else if (late.count() > kept / 20) {
      throw table.error(
          firstLateLine,
          Text.format(
              "time goes back, at %d of %d rows in all; sort or split the file",
              late.count(), rowsRead));
    } else if (byVehicle.size() < vehicles) {
      notes.add((vehicles - byVehicle.size()) + " vehicle(s) have a single time, and are left out");
    }
  }

  private void dropLeaps() {
    byVehicle.replaceAll((id, points) -> SpeedLeaps.without(points, bad, steps));
    DoubleSummaryStatistics speeds =
        byVehicle.values().stream()
            .flatMap(List::stream)
            .mapToDouble(Point::value)
            .summaryStatistics();
    ranges.put(valueColumn, speeds);
  }

  private void take(Row row) {
    if (++rowsRead > MAX_ROWS) {
      throw table.error("a profile may have at most " + MAX_ROWS + " rows; cut it or thin it out");
    }
    emptyTail = row.problem() != null && row.isEmptyAt(valueColumn) ? emptyTail + 1 : 0;
    if (row.problem() != null) {
      bad.add(row.line(), row.problem() + ", so the row is skipped");
      return;
    }
    lastGoodLine = row.line();
    double originS = originsS.computeIfAbsent(row.vehicleId(), id -> row.value(Role.TIME));
    double grade = row.value(Role.GRADE);
    add(
        byVehicle.computeIfAbsent(row.vehicleId(), id -> new ArrayList<>()),
        new Point(
            row.line(),
            FileSummary.elapsedS(originS, row.value(Role.TIME)),
            row.value(valueColumn.role()),
            Double.isNaN(grade) ? 0 : grade));
  }

  private void add(List<Point> points, Point point) {
    long line = point.line;
    int place = points.size();
    while (place > 0
        && points.get(place - 1).timeS > point.timeS
        && points.size() - place <= MAX_ROWS_LATE) {
      place--;
    }
    boolean taken = place > 0 && points.get(place - 1).timeS == point.timeS;
    if (place < points.size()) {
      String back =
          "time goes back by "
              + Text.plain(Pace.rounded(points.get(points.size() - 1).timeS - point.timeS))
              + " s";
      if (taken || points.size() - place > MAX_ROWS_LATE) {
        throw table.error(
            line,
            back
                + "; sort or split the file, or name its vehicles with "
                + UserOption.COLUMN
                + " vehicle=NAME");
      }
      firstLateLine = late.count() == 0 ? line : firstLateLine;
      late.add(line, back + "; the row is put in its place");
      points.add(place, point);
    } else {
      if (taken) {
        repeated.add(line, "the time repeats, and the later row holds from then on");
        makeWayFor(points, point.value);
      }
      points.add(point);
    }
  }

  /**
   * People write a step as the same time twice, so the old value must hold until just before it.
   */
  private static void makeWayFor(List<Point> points, double newValue) {
    Point old = points.remove(points.size() - 1);
    double endS = old.timeS - STEP_WIDTH_S;
    if (old.value != newValue && !points.isEmpty() && points.get(points.size() - 1).timeS < endS) {
      points.add(new Point(old.line, endS, old.value, old.grade));
    }
  }
}

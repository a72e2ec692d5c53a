package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The top of a file as one separator splits it, and the row there that holds the headings. */
final class Head {
  /** Bounds the search where rows are huge. */
  private static final int MAX_CHARS = 4 * CellReader.MAX_ROW_CHARS;

  private static final int MAX_CELLS_SEARCHED = 10 * CellReader.MAX_COLUMNS;

  /** A description, say, may stand between the headings and their units. */
  private static final int MAX_ROWS_TO_UNITS = 3;

  final Separator separator;
  final List<Cells> rows = new ArrayList<>();

  /** Why the file cannot be split so, if it cannot. */
  @Nullable String obstacle;

  int firstData = -1;
  private int columns;
  private double cleanRows;
  private final int knownHeadingRow;

  Head(TextFile file, Separator separator, ReadOptions options) {
    this.separator = separator;
    try (CellReader reader = new CellReader(file, separator)) {
      long chars = 0;
      for (Cells row;
          rows.size() < Layout.HEAD_ROWS && chars < MAX_CHARS && (row = reader.next()) != null; ) {
        rows.add(row);
        chars += row.texts().stream().mapToInt(String::length).sum();
        if (row.isData()) {
          cleanRows += (double) row.values() / row.size();
          columns = row.size();
          firstData = firstData < 0 ? rows.size() - 1 : firstData;
        }
      }
    } catch (CellReader.SplitException e) {
      obstacle = e.getMessage();
    }
    knownHeadingRow = findKnownHeadings(options);
  }

  List<Heading> headings(int row) {
    return HeadingRow.of(rows.get(row), separator, columns);
  }

  /** Known headings count most, and then the share of cells that are left as clean values. */
  double rank() {
    if (knownHeadingRow < 0) {
      return cleanRows;
    }
    // Any title splits at spaces into words, so those need clean values too.
    int width = separator == Separator.SPACES ? -1 : headings(knownHeadingRow).size();
    return 4 * cleanRows
        + rows.stream().skip(knownHeadingRow).filter(row -> row.written().size() == width).count();
  }

  /** Failing known ones, the last row above the data that has several cells and no units, or -1. */
  int headingRow() {
    if (knownHeadingRow >= 0) {
      return knownHeadingRow;
    }
    int row = firstData - 1;
    while (row >= 0 && (isTitle(row) || (row > 0 && isUnits(rows.get(row))))) {
      row--;
    }
    return row;
  }

  /** The row of units under the headings, or else their own. */
  int unitRow(int headingRow) {
    int end = Math.min(rows.size(), headingRow + 1 + MAX_ROWS_TO_UNITS);
    for (int row = headingRow + 1; row < end && rows.get(row).values() == 0; row++) {
      if (isUnits(rows.get(row))) {
        return row;
      }
    }
    return headingRow;
  }

  /** A title may name time and speed too, and a block of notes may hold a row of values. */
  private int findKnownHeadings(ReadOptions options) {
    int found = -1;
    int cells = 0;
    for (int row = 0, dataSince = 0;
        row < rows.size() && dataSince < 2 && cells < MAX_CELLS_SEARCHED;
        row++) {
      cells += rows.get(row).size();
      if (HeadingRow.namesTimeAndMore(headings(row), options)
          && (found < 0 || outdoes(row, found))) {
        found = row;
        dataSince = 0;
      } else if (found >= 0 && rows.get(row).isData()) {
        dataSince++;
      }
    }
    return found;
  }

  private boolean outdoes(int later, int earlier) {
    boolean earlierFits = headings(earlier).size() >= columns && !rows.get(earlier).isMarked();
    boolean earlierHasUnits =
        unitRow(earlier) != earlier
            || headings(earlier).stream()
                .anyMatch(
                    heading ->
                        Role.KNOWN.stream()
                            .anyMatch(
                                role -> heading.names(role) && heading.unit(role).isPresent()));
    if (rows.get(later).texts().stream().allMatch(text -> text.isEmpty() || Unit.isAny(text))
        || headings(later).equals(headings(earlier))
        || (earlierHasUnits && rows.subList(earlier, later).stream().anyMatch(Cells::isData))) {
      return false;
    }
    return !earlierFits || (!rows.get(later).isMarked() && headings(later).size() >= columns);
  }

  private boolean isTitle(int row) {
    return headings(row).size() < 2
        || (rows.get(row).size() < 2 && !rows.get(row).get(0).contains(","));
  }

  private static boolean isUnits(Cells row) {
    long units = row.texts().stream().filter(Unit::isAny).count();
    // A comment may hold an "a" or an "s" by chance.
    return row.values() == 0
        && (row.isMarked() ? units >= 2 && 2 * units >= row.size() : units > 0);
  }
}

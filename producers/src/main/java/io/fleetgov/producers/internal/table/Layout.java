package io.fleetgov.producers.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a file is laid out: its separator, its headings and where its data begin.
 *
 * @param headings as many as there are columns; in a file with none, their numbers from 1
 * @param units the row of units under the headings; it has no cells if there is none
 * @param firstRows the first rows of data; at least one
 */
record Layout(
    Separator separator,
    List<Heading> headings,
    boolean headed,
    Cells units,
    List<Cells> firstRows) {
  /** Titles and comments may take up this many rows before the data. */
  static final int HEAD_ROWS = 300;

  /** Bounds the search where rows are huge. */
  private static final int HEAD_CHARS = 4 * CellReader.MAX_ROW_CHARS;

  /** The top of a file, as one separator splits it. */
  private static final class Head {
    private final Separator separator;
    private final List<Cells> rows = new ArrayList<>();
    private @Nullable String obstacle;
    private int firstData = -1;
    private int columns;
    private double score;
    private int knownHeadingRow = -1;

    Head(TextFile file, Separator separator, ReadOptions options) {
      this.separator = separator;
      try (CellReader reader = new CellReader(file, separator)) {
        long chars = 0;
        for (Cells row;
            rows.size() < HEAD_ROWS && chars < HEAD_CHARS && (row = reader.next()) != null; ) {
          rows.add(row);
          chars += row.texts().stream().mapToInt(String::length).sum();
          if (row.isData()) {
            score += (double) row.values() / row.size();
            columns = row.size();
            firstData = firstData < 0 ? rows.size() - 1 : firstData;
          }
        }
      } catch (CellReader.SplitException e) {
        obstacle = e.getMessage();
      }
      // Notes above the table may hold numbers, so the headings may lie below what looks like data.
      for (int row = 0; score > 0 && knownHeadingRow < 0 && row < rows.size(); row++) {
        knownHeadingRow = namesTimeAndMore(headings(row), options) ? row : -1;
      }
    }

    List<Heading> headings(int row) {
      return HeadingRow.of(rows.get(row), separator, columns);
    }

    /** Known headings count most, and then the share of cells that are left as clean values. */
    double rank() {
      return knownHeadingRow < 0 ? score : 4 * score;
    }

    /** Failing known ones, the last row above the data that has several cells and no units. */
    int headingRow() {
      if (knownHeadingRow >= 0) {
        return knownHeadingRow;
      }
      int row = firstData - 1;
      while (row >= 0
          && ((rows.get(row).size() < 2 && !rows.get(row).get(0).contains(","))
              || headings(row).size() < 2
              || (row > 0 && isUnits(rows.get(row))))) {
        row--;
      }
      return row;
    }

    List<Cells> rowsFrom(int first) {
      return rows.stream().skip(first).filter(row -> !row.isComment()).toList();
    }
  }

  static Layout detect(TextFile file, ReadOptions options) {
    List<Head> heads =
        (file.isSheet() ? Stream.of(Separator.COMMA) : Arrays.stream(Separator.values()))
            .map(separator -> new Head(file, separator, options))
            .toList();
    // Of equal ones, the first.
    Head head = Collections.max(heads, Comparator.comparingDouble(Head::rank));
    if (head.score == 0) {
      throw file.error(
          heads.stream()
              .map(tried -> tried.obstacle)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(
                  "it holds no rows of two or more numbers near its top; a table needs a time and a value in each row"));
    }
    int headingRow = head.headingRow();
    if (headingRow < 0) {
      List<Cells> data = head.rowsFrom(head.firstData);
      List<Heading> numbers =
          IntStream.rangeClosed(1, data.get(0).size())
              .mapToObj(n -> new Heading(Integer.toString(n)))
              .toList();
      return new Layout(head.separator, numbers, false, Cells.NONE, data);
    }
    List<Cells> below = head.rowsFrom(headingRow + 1);
    int unitRows = !below.isEmpty() && isUnits(below.get(0)) ? 1 : 0;
    if (below.size() <= unitRows) {
      throw file.error(
          "it has no rows under the headings on line " + head.rows.get(headingRow).line());
    }
    return new Layout(
        head.separator,
        head.headings(headingRow),
        true,
        unitRows == 1 ? below.get(0) : Cells.NONE,
        below.subList(unitRows, below.size()));
  }

  long firstLine() {
    return firstRows.get(0).line();
  }

  List<String> firstCells(int column) {
    return firstRows.stream().map(row -> row.get(column)).toList();
  }

  /** Some writers leave out a row's last cells where they are empty. Whether this one does not. */
  boolean hasFullRows() {
    return firstRows.stream().filter(row -> row.written().size() >= headings.size()).count()
        >= 0.75 * firstRows.size();
  }

  private static boolean namesTimeAndMore(List<Heading> headings, ReadOptions options) {
    List<Heading> words =
        headings.stream().filter(heading -> !DecimalMark.isNumber(heading.text())).toList();
    Predicate<Role> named =
        role -> {
          String chosen = options.columns().get(role);
          return words.stream()
              .anyMatch(
                  heading -> heading.names(role) || (chosen != null && heading.isCalled(chosen)));
        };
    return named.test(Role.TIME)
        && Role.KNOWN.stream()
            .filter(role -> role != Role.TIME && !role.units().isEmpty())
            .anyMatch(named);
  }

  private static boolean isUnits(Cells row) {
    return row.values() == 0
        && row.texts().stream()
            .map(Heading::compact)
            .anyMatch(text -> Arrays.stream(Unit.values()).anyMatch(unit -> unit.isSpelled(text)));
  }
}

package io.fleetgov.logs.internal.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a file is laid out: its separator, its headings and where its data begin.
 *
 * @param headings as many as there are columns; in a file with none, their numbers from 1
 * @param units the row of units under or above the headings; it has no cells if there is none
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

  private static final int TOP_CHARS = 1 << 16;

  static Layout detect(TextFile file, ReadOptions options) {
    // A separator that the top does not have is not worth trying.
    String top = file.top(TOP_CHARS);
    boolean showsAll =
        top.length() < TOP_CHARS
            || top.lines().filter(line -> !line.isBlank()).count() > HEAD_ROWS + 1;
    List<Head> heads =
        (file.isCopy() ? Stream.of(Separator.COMMA) : Arrays.stream(Separator.values()))
            .filter(
                separator ->
                    separator == Separator.COMMA
                        || !showsAll
                        || top.indexOf(separator.character) >= 0)
            .map(separator -> new Head(file, separator, options))
            .toList();
    // Of equal ones, the first.
    Head head = Collections.max(heads, Comparator.comparingDouble(Head::rank));
    if (head.firstData > HEAD_ROWS
        || head.headingRow() >= HEAD_ROWS
        || (!head.namesTime() && heads.stream().anyMatch(Head::hasHeadingsFurtherDown))) {
      throw file.error(
          "it has over "
              + HEAD_ROWS
              + " rows above its data, which is the limit; delete some of them");
    } else if (head.rank() == 0) {
      throw file.error(
          heads.stream()
              .map(tried -> tried.obstacle)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(
                  "it holds no rows of two or more numbers"
                      + (head.rows.size() > HEAD_ROWS
                          ? ", unless past the limit of " + HEAD_ROWS + " rows above the data"
                          : "")
                      + "; a table needs a time and a value in each row"));
    }
    int headingRow = head.headingRow();
    if (headingRow < 0) {
      List<Cells> data = rowsFrom(head, head.firstValues);
      List<Heading> numbers =
          IntStream.rangeClosed(1, data.get(0).size())
              .mapToObj(n -> new Heading(Integer.toString(n)))
              .toList();
      return new Layout(head.separator, numbers, false, Cells.NONE, data);
    }
    int unitRow = head.unitRow(headingRow);
    List<Cells> data = rowsFrom(head, head.rowAfterHeadings(Math.max(headingRow, unitRow)));
    if (data.isEmpty()) {
      throw file.error(
          head.obstacle != null
              ? head.obstacle
              : "it has no rows under the headings on line " + head.rows.get(headingRow).line());
    }
    List<Heading> headings = head.headings(headingRow);
    Cells units = unitRow == headingRow ? Cells.NONE : head.rows.get(unitRow);
    if (head.separator == Separator.SPACES
        && units.size() > headings.size()
        && Cells.BARE_MARKS.contains(units.get(0))) {
      units = Cells.of(units.line(), units.texts().subList(1, units.size()), head.separator);
    }
    return new Layout(head.separator, headings, true, withoutLabel(units), data);
  }

  /** A row of units may begin with a word that says so. */
  static boolean isUnitLabel(String text) {
    return Heading.compact(text).matches("y?units?(label)?");
  }

  private static Cells withoutLabel(Cells units) {
    List<String> texts = units.texts().stream().map(text -> isUnitLabel(text) ? "" : text).toList();
    return new Cells(units.line(), texts, units.written());
  }

  private static List<Cells> rowsFrom(Head head, int first) {
    return head.rows.stream().skip(first).filter(row -> !row.isComment()).toList();
  }

  long firstLine() {
    return firstRows.get(0).line();
  }

  List<String> firstCells(int column) {
    return firstRows.stream().map(row -> row.get(column)).toList();
  }

  /**
   * Tells comments from data. Before a number a mark comments the row out; before a name it may be
   * part of it.
   */
  Predicate<Cells> skips() {
    boolean valuesFirst =
        firstCells(0).stream().anyMatch(Cells::isValue) && !headings.get(0).names(Role.VEHICLE);
    return row -> row.isMarked() && (valuesFirst || row.isComment());
  }

  /**
   * The cells that most rows have. Some writers leave out a row's last ones where they are empty.
   */
  int usualWidth() {
    int[] widths = firstRows.stream().mapToInt(row -> row.written().size()).sorted().toArray();
    return Math.min(headings.size(), widths[widths.length / 4]);
  }

  /** Whether only a few rows reach past the headings, as with a note beside the table. */
  boolean mostRowsFit() {
    return 2 * firstRows.stream().filter(row -> row.size() <= headings.size()).count()
        > firstRows.size();
  }

  /** The role's unit that a column's heading or the row of units gives. */
  Optional<Unit> unitOf(Role role, int column) {
    return headings.get(column).unit(role).or(() -> role.unit(Heading.plain(units.get(column))));
  }
}

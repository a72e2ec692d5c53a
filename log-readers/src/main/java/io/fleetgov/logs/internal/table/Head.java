package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The top of a file as one separator splits it, and the row there that holds the headings. */
final class Head {
  /** Bounds the search where rows are huge. */
  private static final int MAX_CHARS = 4 * CellReader.MAX_ROW_CHARS;

  private static final int MAX_CELLS_SEARCHED = 10 * CellReader.MAX_COLUMNS;

  /** So many rows of data are looked at, however many stand above them. */
  private static final int MIN_DATA_ROWS = 50;

  /** A description or a row of types, say, may stand between the headings and their units. */
  private static final int MAX_ROWS_APART = 4;

  /** How far headings are looked for, only to say that they are too far down. */
  private static final int MAX_ROWS_TO_BLAME = 20_000;

  private static final Pattern TYPE =
      Pattern.compile(
          "(?i)(u?int|float|real|double|single|long|short|bool|boolean|str|string|text|number|numeric|decimal|integer)\\d*");

  /** A cell that blanks have cut out of a row with another separator. */
  private static final Pattern UNSPLIT = Pattern.compile(".*\\d[,;|]|.*\\d[,;|].*[,;|].*");

  final Separator separator;
  final List<Cells> rows = new ArrayList<>();

  /** Why the file cannot be split so, if it cannot. */
  @Nullable String obstacle;

  /** The first row with two values, which may be a note. */
  int firstValues = -1;

  /** The first row that has values where most have them. */
  final int firstData;

  private final TextFile file;
  private final ReadOptions options;
  private final List<Integer> dataRows = new ArrayList<>();
  private int columns;
  private double cleanRows;
  private final int knownHeadingRow;

  Head(TextFile file, Separator separator, ReadOptions options) {
    this.file = file;
    this.separator = separator;
    this.options = options;
    try (CellReader reader = new CellReader(file, separator)) {
      long chars = 0;
      for (Cells row;
          rows.size() < Layout.HEAD_ROWS + MIN_DATA_ROWS
              && chars < MAX_CHARS
              && (row = reader.next()) != null; ) {
        rows.add(row);
        chars += row.texts().stream().mapToInt(String::length).sum();
        if (row.isData()) {
          cleanRows += cleanShare(row);
          columns = row.size();
          firstValues = firstValues < 0 ? rows.size() - 1 : firstValues;
          dataRows.add(rows.size() - 1);
        }
      }
    } catch (CellReader.SplitException e) {
      obstacle = e.getMessage();
    }
    firstData = findData();
    knownHeadingRow =
        file.isCopy() && file.sheet() == null && !rows.isEmpty() ? 0 : findKnownHeadings();
  }

  List<Heading> headings(int row) {
    return HeadingRow.of(rows.get(row), separator, columns);
  }

  /** The share of cells that are left as clean values counts, and more under known headings. */
  double rank() {
    if (knownHeadingRow < 0) {
      return cleanRows;
    }
    // Any title splits at spaces into words, so those need clean values too.
    int width = separator == Separator.SPACES ? -1 : headings(knownHeadingRow).size();
    return 4 * cleanRows
        + rows.stream().skip(knownHeadingRow).filter(row -> row.written().size() == width).count();
  }

  /** Failing known ones, the row above the data that best names their columns, or -1. */
  int headingRow() {
    if (knownHeadingRow >= 0) {
      return knownHeadingRow;
    }
    int best = -1;
    for (int row = firstData - 1, tried = 0; row >= 0 && tried <= MAX_ROWS_APART; row--) {
      if (!isTitle(row) && !rows.get(row).isData()) {
        tried++;
        best = best < 0 || fit(row) > fit(best) ? row : best;
      }
    }
    return best;
  }

  /** The row of units under the headings or above them, or else their own. */
  int unitRow(int headingRow) {
    int end = Math.min(rows.size(), headingRow + MAX_ROWS_APART);
    int below = headingRow;
    for (int row = headingRow + 1; row < end && rows.get(row).values() == 0; row++) {
      below =
          isUnits(rows.get(row)) && (below == headingRow || unitShare(row) > unitShare(below))
              ? row
              : below;
    }
    for (int row = headingRow - 1;
        below == headingRow && row >= Math.max(0, headingRow - MAX_ROWS_APART);
        row--) {
      if (isUnits(rows.get(row))
          && unitShare(row) >= 0.5
          && Math.abs(rows.get(row).size() - rows.get(headingRow).size()) <= 1
          && rows.get(row).texts().stream()
                  .filter(text -> Unit.isAny(Heading.plain(text)) || Layout.isUnitLabel(text))
                  .count()
              > 1
          && headingsWithUnits(headingRow) < 2) {
        return row;
      }
    }
    return below;
  }

  /** Passes over rows of types or of notes, but not over a first sample with no values. */
  int rowAfterHeadings(int last) {
    int row = last + 1;
    while (row < Math.min(firstData, last + MAX_ROWS_APART)
        && rows.get(row).values() == 0
        && !rows.get(row).texts().stream().allMatch(Cells::isMissing)) {
      row++;
    }
    return row;
  }

  /** Whether the headings found have a time, or the user has pointed it out. */
  boolean namesTime() {
    int row = headingRow();
    return knownHeadingRow >= 0
        || (row >= 0
            && headings(row).stream().anyMatch(heading -> OwnTimes.rank(heading, options) > 1));
  }

  boolean hasHeadingsFurtherDown() {
    if (rows.size() < Layout.HEAD_ROWS) {
      return false;
    }
    try (CellReader reader = new CellReader(file, separator)) {
      int count = 0;
      for (Cells row; count++ < MAX_ROWS_TO_BLAME && (row = reader.next()) != null; ) {
        if (count >= Layout.HEAD_ROWS
            && row.texts().stream().noneMatch(DecimalMark::isNumber)
            && HeadingRow.namesTimeAndMore(HeadingRow.of(row, separator, row.size()), options)) {
          return true;
        }
      }
      return false;
    } catch (CellReader.SplitException e) {
      return false;
    }
  }

  private double cleanShare(Cells row) {
    long clean =
        row.texts().stream().filter(text -> Cells.isMissing(text) || Cells.isValue(text)).count();
    boolean unsplit =
        separator == Separator.SPACES && row.texts().stream().anyMatch(UNSPLIT.asMatchPredicate());
    return (unsplit ? 0.1 : 1) * (double) clean / row.size();
  }

  /** Notes above a table may hold numbers too, but seldom in all of the same columns. */
  private int findData() {
    List<Cells> later =
        dataRows.stream().skip(dataRows.size() / 2).limit(MIN_DATA_ROWS).map(rows::get).toList();
    int[] always =
        IntStream.range(0, Math.min(columns, MIN_DATA_ROWS))
            .filter(i -> later.stream().allMatch(row -> Cells.isValue(row.get(i))))
            .toArray();
    return dataRows.stream()
        .filter(
            row ->
                Arrays.stream(always)
                    .mapToObj(rows.get(row)::get)
                    .allMatch(cell -> Cells.isValue(cell) || cell.isEmpty()))
        .findFirst()
        .orElse(-1);
  }

  /** The share of the data's columns that a row gives a name, less those with a unit or a type. */
  private double fit(int row) {
    List<Heading> headings = headings(row);
    int width = Math.max(columns, headings.size());
    long named =
        headings.stream()
            .filter(heading -> !heading.text().isEmpty() && !TYPE.matcher(heading.text()).matches())
            .count();
    long known =
        headings.stream()
            .filter(heading -> !Unit.isAny(heading.text()) && OwnTimes.rank(heading, options) > 0)
            .count();
    // Of rows that fit about as well, the nearest wins.
    return Math.rint(4 * ((double) named / width - unitShare(row)))
        + Math.min(known, 1)
        - (rows.get(row).isMarked() ? 1 : 0);
  }

  /** A title may name time and speed too, and a block of notes may hold a row of values. */
  private int findKnownHeadings() {
    int found = -1;
    int cells = 0;
    for (int row = 0, dataSince = 0;
        row < rows.size() && dataSince < 2 && cells < MAX_CELLS_SEARCHED;
        row++) {
      cells += rows.get(row).size();
      if (HeadingRow.namesTimeAndMore(headings(row), options)
          && !isUnitsOfOthers(row)
          && (found < 0 || outdoes(row, found))) {
        found = row;
        dataSince = 0;
      } else if (found >= 0 && rows.get(row).isData()) {
        dataSince++;
      }
    }
    return found;
  }

  /** "sec" and "m/s" are headings only where no row beside them has names for their columns. */
  private boolean isUnitsOfOthers(int row) {
    List<Heading> headings = headings(row);
    return unitShare(row) >= 0.5
        && headings.stream()
            .noneMatch(
                heading ->
                    !Unit.isAny(heading.text())
                        && heading.names(Role.TIME)
                        && heading.unit(Role.TIME).isPresent())
        && headings.stream()
            .noneMatch(heading -> options.columns().values().stream().anyMatch(heading::isCalled))
        && IntStream.rangeClosed(
                Math.max(0, row - MAX_ROWS_APART), Math.min(rows.size() - 1, row + 1))
            .anyMatch(
                other ->
                    other != row
                        && unitShare(other) < unitShare(row)
                        && mayName(other, headings.size()));
  }

  /** A title or a note of two cells does not name two columns, unless it says so. */
  private boolean mayName(int row, int width) {
    List<Heading> headings = headings(row);
    boolean wide =
        width > 2
            && !rows.get(row).isMarked()
            && (separator != Separator.SPACES || headings.size() == width);
    return rows.get(row).values() == 0
        && headings.size() >= Math.max(2, width)
        && (wide
            || (headings.size() == width
                && headings.stream()
                    .anyMatch(
                        heading ->
                            OwnTimes.rank(heading, options) > 0
                                || QualifiedName.namesOtherThing(heading.text()))));
  }

  private boolean outdoes(int later, int earlier) {
    boolean earlierFits = headings(earlier).size() >= columns && !rows.get(earlier).isMarked();
    boolean earlierHasUnits = unitRow(earlier) != earlier || headingsWithUnits(earlier) > 0;
    if (rows.get(later).texts().stream().allMatch(text -> text.isEmpty() || Unit.isAny(text))
        || headings(later).equals(headings(earlier))
        || (earlierHasUnits && rows.subList(earlier, later).stream().anyMatch(Cells::isData))) {
      return false;
    }
    return !earlierFits || (!rows.get(later).isMarked() && headings(later).size() >= columns);
  }

  private long headingsWithUnits(int row) {
    return headings(row).stream()
        .filter(
            heading ->
                Role.KNOWN.stream()
                    .anyMatch(role -> heading.names(role) && heading.unit(role).isPresent()))
        .count();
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

  /** Of the cells that are not empty. */
  private double unitShare(int row) {
    List<String> texts = rows.get(row).texts().stream().filter(text -> !text.isEmpty()).toList();
    return (double) texts.stream().filter(text -> Unit.isAny(Heading.plain(text))).count()
        / texts.size();
  }
}

package io.fleetgov.producers.internal.table;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A text table whose columns are asked for by role. Its rows are streamed, never held. */
public final class Table {
  private final TextFile file;
  private final Layout layout;
  private final ColumnFinder finder;
  private final ReadOptions options;

  /**
   * Works out a file's encoding and layout.
   *
   * @throws BadInputException here and below, naming the file, the cause and the remedy
   */
  public Table(Path path, ReadOptions options) {
    this.options = options;
    file = TextFile.open(path);
    layout = Layout.detect(file, options);
    finder = new ColumnFinder(file, layout, options);
  }

  public Charset charset() {
    return file.charset();
  }

  public Separator separator() {
    return layout.separator();
  }

  /** The roles of the plant's state, in its order. */
  public List<Role> states() {
    return options.states();
  }

  public boolean isHeaded() {
    return layout.headed();
  }

  public boolean has(Role role) {
    return finder.has(role);
  }

  /** The column of an optional role. One with nothing in any row counts as absent. */
  public Optional<Column> optional(Role role) {
    if (!has(role)) {
      return Optional.empty();
    }
    Column column = require(role);
    return scan(cells -> cells.get(column.index()).isEmpty())
        ? Optional.empty()
        : Optional.of(column);
  }

  /** Whether the user pointed this role's column out. */
  public boolean isChosen(Role role) {
    return finder.isChosen(role);
  }

  public boolean isUnitGiven(Role role) {
    return options.units().containsKey(role);
  }

  public Column require(Role role) {
    return finder.require(role);
  }

  /** What the user should know of the columns settled so far. */
  public List<String> warnings() {
    return finder.warnings();
  }

  /** Every heading, quoted, for a message. */
  public String describeHeadings() {
    return finder.headings();
  }

  /** The headings of the columns not among these. */
  public List<String> otherHeadings(List<Column> used) {
    return IntStream.range(0, layout.headings().size())
        .filter(i -> used.stream().noneMatch(column -> column.index() == i))
        .mapToObj(i -> layout.headings().get(i).text())
        .toList();
  }

  public BadInputException error(String message) {
    return file.error(message);
  }

  public BadInputException error(long line, String message) {
    return file.error(line, message);
  }

  /** Reads some columns of every row, in order. */
  public void forEachRow(List<Column> columns, Consumer<Row> handler) {
    DecimalMark mark = options.decimalMark() != null ? options.decimalMark() : decimalMark(columns);
    scan(
        cells -> {
          handler.accept(parse(cells, columns, mark));
          return true;
        });
  }

  /** Looks for the first number that can be read in one way only, which is seldom far. */
  private DecimalMark decimalMark(List<Column> columns) {
    List<DecimalMark> shown = new ArrayList<>();
    List<BadInputException> doubts = new ArrayList<>();
    scan(
        cells -> {
          for (Column column : columns) {
            String cell = column.unit() == null ? "" : cells.get(column.index());
            DecimalMark.shownBy(cell).ifPresent(shown::add);
            // Where commas separate the cells, a point is no thousands mark.
            if (doubts.isEmpty()
                && DecimalMark.readsBothWays(cell)
                && (cell.contains(",") || layout.separator() != Separator.COMMA)) {
              doubts.add(
                  error(
                      cells.line(),
                      Text.quote(cell)
                          + " may be a decimal or thousands; give --decimal point|comma"));
            }
          }
          return shown.isEmpty();
        });
    if (shown.isEmpty() && !doubts.isEmpty()) {
      throw doubts.get(0);
    }
    return shown.isEmpty() ? DecimalMark.POINT : shown.get(0);
  }

  /** Returns whether it went on to the end. */
  private boolean scan(Predicate<Cells> goOn) {
    try (CellReader reader = new CellReader(file, layout.separator())) {
      for (Cells cells = reader.next(); cells != null; cells = reader.next()) {
        if (cells.line() >= layout.firstRow().line() && !cells.isComment() && !goOn.test(cells)) {
          return false;
        }
      }
      return true;
    } catch (CellReader.SplitException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  private Row parse(Cells cells, List<Column> columns, DecimalMark mark) {
    requireAligned(cells);
    if (layout.separator() == Separator.SPACES && cells.size() < layout.headings().size()) {
      return new Row(cells.line(), Map.of(), "", "a cell is missing, and spaces do not show which");
    }
    Map<Role, Double> values = new HashMap<>();
    String vehicleId = "";
    String problem = null;
    for (Column column : columns) {
      String cell = cells.get(column.index());
      boolean readable = !cell.isEmpty();
      if (column.role() == Role.VEHICLE) {
        vehicleId = cell;
      } else {
        double value =
            column.unit() == null
                ? sinceFirstStampS(cell, column)
                : column.unit().toSi(mark.parse(cell));
        readable = Double.isFinite(value);
        values.put(column.role(), readable ? value : Double.NaN);
      }
      if (!readable && problem == null) {
        problem =
            Text.quote(column.heading())
                + (cell.isEmpty()
                    ? " is empty"
                    : " is " + Text.quote(cell) + ", which cannot be read as a number");
      }
    }
    return new Row(cells.line(), values, vehicleId, problem);
  }

  private void requireAligned(Cells cells) {
    int columns = layout.headings().size();
    if (cells.size() > columns) {
      throw error(
          cells.line(),
          Text.format(
              "it has %d cells for %d columns; name every column, and quote cells that hold the separator",
              cells.size(), columns));
    }
    for (String cell : cells.texts()) {
      if ((cell.contains("\n") || cell.contains("\r"))
          && cell.chars().filter(c -> c == layout.separator().character).count() >= columns - 1) {
        throw error(
            cells.line(),
            "a quote opens a cell that takes in the rows after it; remove or close it");
      }
    }
  }

  private double sinceFirstStampS(String cell, Column column) {
    Instant first = Stamps.parse(layout.firstRow().get(column.index())).orElseThrow();
    return Stamps.parse(cell)
        .map(stamp -> Duration.between(first, stamp))
        .map(elapsed -> elapsed.getSeconds() + elapsed.getNano() / 1e9)
        .orElse(Double.NaN);
  }
}

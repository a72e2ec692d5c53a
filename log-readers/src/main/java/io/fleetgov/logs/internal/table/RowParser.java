package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads a table's cells, for one pass over it. */
final class RowParser {
  private final Grid grid;
  private final Layout layout;
  private final IntFunction<TimeCells> timeCells;
  private final @Nullable Column dates;
  private final Consumer<String> warnings;
  private final int columnCount;

  /** The time, or in a table with none the first column. */
  private final Column key;

  private final Numbers numbers;
  private final StampReader.Origin origin = new StampReader.Origin();
  private final int usualWidth;

  /** A sheet's cells cannot shift, so what stands beside its table does no harm. */
  private final boolean fixedCells;

  private boolean doubtsEncoding;

  /** {@code columns} are those of the file that will be read, and {@code dates} its days. */
  RowParser(
      Grid grid,
      List<Column> columns,
      IntFunction<TimeCells> timeCells,
      @Nullable Column dates,
      Consumer<String> warnings) {
    this.grid = grid;
    this.timeCells = timeCells;
    this.dates = dates;
    this.warnings = warnings;
    layout = grid.layout;
    columnCount = columns.size();
    numbers = new Numbers(grid, columns, warnings);
    key =
        columns.stream()
            .filter(column -> column.role() == Role.TIME)
            .findAny()
            .orElse(columns.get(0));
    usualWidth = layout.usualWidth();
    fixedCells = grid.file.isCopy() && layout.mostRowsFit();
    doubtsEncoding =
        grid.options.charset() == null && !grid.file.charset().name().startsWith("UTF");
  }

  /** Reads one column in the order of the rows. */
  interface Reader {
    /** In SI units, or NaN. */
    double read(Cells row);

    /** Why the row just read gave NaN. */
    String problem(Cells row);
  }

  Reader reader(Column column) {
    int units = grid.unitColumnOf(column.index()).orElse(-1);
    return column.role() == Role.TIME
        ? new TimeReader(column)
        : reader(column, units, units < 0 ? "" : layout.firstCells(units).get(0));
  }

  /**
   * A row may state another unit than the {@code usual} one in the column {@code units}, if that is
   * not -1.
   */
  Reader reader(Column column, int units, String usual) {
    return new NumberReader(
        column, row -> units < 0 || row.get(units).equals(usual) ? "" : row.get(units));
  }

  /** Why an id cannot be used, or null. */
  @Nullable String faultOfId(Column column, String id) {
    if (id.isEmpty()) {
      return Text.quote(column.heading()) + " is empty";
    } else if (id.length() > FrameLimits.MAX_ID_CHARS) {
      return Text.quote(column.heading())
          + " is longer than "
          + FrameLimits.MAX_ID_CHARS
          + " characters";
    } else if (id.indexOf('\uFFFD') >= 0) {
      // Two vehicles could be taken for one.
      return Text.quote(column.heading())
          + " is not text in "
          + grid.file.charset()
          + "; give "
          + UserOption.ENCODING
          + " NAME";
    } else if (id.startsWith("#") || id.startsWith("//")) {
      warnings.accept(
          "rows whose id begins with # or // are read as data; delete any that are commented out");
    }
    if (doubtsEncoding && id.chars().anyMatch(c -> c > 0x7F)) {
      doubtsEncoding = false;
      warnings.accept(
          "its code page is taken to be "
              + grid.file.charset()
              + "; if "
              + Text.quote(id)
              + " is misspelt, give "
              + UserOption.ENCODING
              + " NAME");
    }
    return null;
  }

  /** Says why a row's cells cannot be matched to the columns. Refuses what may be so of others. */
  @Nullable String misalignment(Cells cells) {
    if (fixedCells) {
      return null;
    }
    int width = layout.headings().size();
    char separator = layout.separator().character;
    for (String cell : cells.texts()) {
      if (cell.indexOf(separator) >= 0
          && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
          && !grid.file.isCopy()
          && cell.chars().filter(c -> c == separator).count() >= width - 1) {
        throw grid.file.error(
            cells.line(),
            "a quote opens a cell that takes in the rows after it; remove or close it");
      }
    }
    if (cells.size() > width && cells.values() == 0) {
      requireNoNewHeadings(cells, key);
      return "it holds no numbers";
    } else if (cells.size() > width) {
      throw grid.file.error(
          cells.line(),
          Text.format(
              "it has %d cells for %d columns; name every column, and quote cells that hold the separator",
              cells.size(), width));
    }
    boolean lacksCell =
        layout.separator() == Separator.SPACES
            ? cells.size() < width
            : cells.written().size() < usualWidth;
    if (lacksCell) {
      requireNoNewHeadings(cells, key);
    }
    return lacksCell ? "a cell is missing, and nothing shows which" : null;
  }

  /** Some tools write their headings as a comment. */
  void check(Cells comment) {
    List<Heading> headings = HeadingRow.of(comment, layout.separator(), layout.headings().size());
    if (headings.size() == layout.headings().size()
        && headings.stream()
            .anyMatch(heading -> heading.names(Role.TIME) && heading.unit(Role.TIME).isPresent())
        && HeadingRow.namesTimeAndMore(headings, grid.options)) {
      requireNoNewHeadings(comment, key);
    }
  }

  /** Files that were joined may differ in their columns or units. */
  private void requireNoNewHeadings(Cells cells, Column time) {
    if (cells.size() < 2 || cells.texts().stream().anyMatch(DecimalMark::isNumber)) {
      return;
    }
    boolean otherUnits =
        Role.TIME.unit(cells.get(time.index())).isPresent()
            && !cells.texts().equals(layout.units().texts());
    List<Heading> headings = HeadingRow.of(cells, layout.separator(), layout.headings().size());
    if (otherUnits
        || (!headings.equals(layout.headings())
            && headings.stream().anyMatch(heading -> heading.names(Role.TIME))
            && headings.size() >= columnCount - 1)) {
      throw grid.file.error(
          cells.line(),
          "a second table begins, with other headings or units; split the file there");
    }
  }

  private static String describe(Column column, Cells row, String fault) {
    String cell = row.get(column.index());
    return Text.quote(column.heading())
        + (cell.isEmpty() ? " is empty" : " is " + Text.quote(cell) + ", which " + fault);
  }

  private final class TimeReader implements Reader {
    private final Column column;
    private final TimeCells cells;
    private final ToDoubleFunction<Cells> wholeS;

    TimeReader(Column column) {
      this.column = column;
      cells = timeCells.apply(column.index());
      wholeS =
          column.unit() == null
              ? new StampReader(grid, column, cells, dates, origin, warnings)::seconds
              : new NumberReader(column, row -> "")::read;
    }

    @Override
    public double read(Cells row) {
      double timeS = wholeS.applyAsDouble(row) + cells.fractionS(row);
      if (Double.isNaN(timeS)) {
        requireNoNewHeadings(row, column);
      }
      return timeS;
    }

    @Override
    public String problem(Cells row) {
      return describe(column, row, "cannot be read as a time");
    }
  }

  private final class NumberReader implements Reader {
    private final Column column;
    private final Unit unit;
    private final Function<Cells, String> ownUnit;
    private final Readings readings;

    /** Among "850 W" and "12.5 kW", a bare number could be either. */
    private final boolean needsUnits;

    NumberReader(Column column, Function<Cells, String> ownUnit) {
      this.column = column;
      this.ownUnit = ownUnit;
      unit = Objects.requireNonNullElse(column.unit(), Unit.AS_NAMED);
      readings = new Readings(column.role(), grid.options);
      needsUnits =
          !grid.options.units().containsKey(column.role())
              && layout.unitOf(column.role(), column.index()).isEmpty()
              && unit != Unit.AS_NAMED
              && column.role() != Role.GRADE
              && Cells.unitOf(layout.firstCells(column.index()), column.role()).isPresent();
    }

    @Override
    public double read(Cells row) {
      String cell = row.get(column.index());
      double value = numbers.parse(cell);
      String symbol = ownUnit.apply(row);
      if (!Double.isNaN(value) && symbol.isEmpty()) {
        return readings.toSi(needsUnits && value != 0 ? Double.NaN : value, unit);
      } else if (Double.isNaN(value)) {
        // A spreadsheet shows a fraction as "3%", and a dashboard picks a prefix for each cell.
        String number = Numbers.withoutUnit(cell);
        symbol = cell.substring(number.length()).strip();
        value = numbers.parse(number);
      }
      Unit own =
          column
              .role()
              .unit(Unit.withoutPrefix(symbol))
              .filter(found -> found != Unit.AS_NAMED)
              .orElse(null);
      if (own == null || Double.isNaN(value)) {
        return readings.toSi(Double.NaN, unit);
      }
      own = unit.isGauge() ? own.asGauge() : own;
      double factor = Unit.prefixFactor(symbol);
      if (grid.options.units().containsKey(column.role())
          && factor * own.toSi(1, 0) != unit.toSi(1, 0)) {
        warnings.accept(
            Text.quote(column.heading())
                + " has cells that state another unit than "
                + UserOption.UNIT
                + ", and those are read in their own");
      }
      return readings.toSi(factor * value, own);
    }

    @Override
    public String problem(Cells row) {
      boolean bare = needsUnits && !Double.isNaN(numbers.parse(row.get(column.index())));
      return describe(column, row, bare ? "lacks its unit" : readings.fault());
    }
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns cells into {@link Row}s, for one pass over a table. */
final class RowParser {
  /** Instruments write 9.9e37, or the largest float, where they have no value. */
  private static final double NO_READING = 9e37;

  private final Table table;
  private final Layout layout;
  private final List<Column> columns;
  private final Consumer<String> warnings;

  /** The time, or in a table with none the first column. */
  private final Column key;

  private final Numbers numbers;
  private final @Nullable StampReader stamps;
  private final double ambientPa;
  private final int usualWidth;

  /** A sheet's cells cannot shift, so what stands beside its table does no harm. */
  private final boolean fixedCells;

  private boolean doubtsEncoding;

  RowParser(Table table, Layout layout, List<Column> columns, Consumer<String> warnings) {
    this.table = table;
    this.layout = layout;
    this.columns = columns;
    this.warnings = warnings;
    numbers = new Numbers(table, columns, warnings);
    key =
        columns.stream()
            .filter(column -> column.role() == Role.TIME)
            .findAny()
            .orElse(columns.get(0));
    stamps = key.unit() == null ? new StampReader(table, key, warnings) : null;
    ambientPa = table.options().ambientPa();
    usualWidth = layout.usualWidth();
    fixedCells = table.sheet().isPresent() && layout.mostRowsFit();
    doubtsEncoding = table.options().charset() == null && !table.charset().name().startsWith("UTF");
  }

  /** The column that a clock's days come from. */
  Optional<Column> dates() {
    return stamps == null ? Optional.empty() : stamps.dates();
  }

  Row parse(Cells cells) {
    double[] values = new double[columns.size()];
    Arrays.fill(values, Double.NaN);
    String problem = fixedCells ? null : misalignment(cells);
    boolean aligned = problem == null;
    String vehicleId = "";
    for (int i = 0; i < values.length; i++) {
      Column column = columns.get(i);
      String cell = cells.get(column.index());
      String fault = null;
      if (column.role() == Role.VEHICLE) {
        vehicleId = cell;
        fault = faultOfId(cell);
      } else if (aligned) {
        double value = value(cells, column);
        if (Math.abs(value) < NO_READING) {
          values[i] = value;
        } else if (column.role() == Role.TIME) {
          requireNoNewHeadings(cells, column);
          fault = "is " + Text.quote(cell) + ", which cannot be read as a time";
        } else if (column.role() != Role.LABEL) {
          fault = "is " + Text.quote(cell) + ", which cannot be read as a number";
        }
      }
      if (fault != null && problem == null) {
        problem = Text.quote(column.heading()) + " " + (cell.isEmpty() ? "is empty" : fault);
      }
    }
    return new Row(cells, columns, values, vehicleId, problem);
  }

  private double value(Cells cells, Column column) {
    String cell = cells.get(column.index());
    Unit unit = column.unit();
    if (unit == null) {
      return Objects.requireNonNull(stamps).seconds(cells);
    }
    double value = numbers.parse(cell);
    if (!Double.isNaN(value)) {
      return unit.toSi(value, ambientPa);
    }
    // A spreadsheet shows a fraction as "3%", and may repeat the column's unit in every cell.
    String number = Numbers.withoutUnit(cell);
    String suffix = cell.substring(number.length());
    return column
        .role()
        .unit(suffix)
        .filter(own -> own == Unit.PER_CENT || (own == unit && own != Unit.AS_NAMED))
        .map(own -> own.toSi(numbers.parse(number), ambientPa))
        .orElse(Double.NaN);
  }

  private @Nullable String faultOfId(String id) {
    if (id.isEmpty() || id.length() > FrameLimits.MAX_ID_CHARS) {
      return "is longer than " + FrameLimits.MAX_ID_CHARS + " characters";
    } else if (id.indexOf('\uFFFD') >= 0) {
      // Two vehicles could be taken for one.
      return "is not text in " + table.charset() + "; give " + UserOption.ENCODING + " NAME";
    } else if (id.startsWith("#") || id.startsWith("//")) {
      warnings.accept(
          "rows whose id begins with # or // are read as data; delete any that are commented out");
    }
    if (doubtsEncoding && id.chars().anyMatch(c -> c > 0x7F)) {
      doubtsEncoding = false;
      warnings.accept(
          "its code page is taken to be "
              + table.charset()
              + "; if "
              + Text.quote(id)
              + " is misspelt, give "
              + UserOption.ENCODING
              + " NAME");
    }
    return null;
  }

  /** Says why a row's cells cannot be matched to the columns. Refuses what may be so of others. */
  private @Nullable String misalignment(Cells cells) {
    int width = layout.headings().size();
    for (String cell : cells.texts()) {
      if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
          && table.sheet().isEmpty()
          && cell.chars().filter(c -> c == layout.separator().character).count() >= width - 1) {
        throw table.error(
            cells.line(),
            "a quote opens a cell that takes in the rows after it; remove or close it");
      }
    }
    if (cells.size() > width && cells.values() == 0) {
      requireNoNewHeadings(cells, key);
      return "it holds no numbers";
    } else if (cells.size() > width) {
      throw table.error(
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
        && HeadingRow.namesTimeAndMore(headings, table.options())) {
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
            && headings.size() >= columns.size() - 1)) {
      throw table.error(
          cells.line(),
          "a second table begins, with other headings or units; split the file there");
    }
  }
}

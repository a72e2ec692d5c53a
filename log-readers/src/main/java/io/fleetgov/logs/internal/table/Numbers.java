package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads a table's numbers, under the decimal mark that it shows or is given. */
final class Numbers {
  private final Grid grid;
  private final boolean copy;
  private final DecimalMark mark;
  private final Consumer<String> warnings;
  private boolean doubtsGroups;

  Numbers(Grid grid, List<Column> columns, Consumer<String> warnings) {
    this.warnings = warnings;
    this.grid = grid;
    copy = grid.file.isCopy();
    DecimalMark given = grid.options.decimalMark();
    mark = given != null ? given : firstShown(columns);
    doubtsGroups = given == null;
  }

  /** NaN if the cell holds none. */
  double parse(String cell) {
    if (isTyped(cell)) {
      return DecimalMark.POINT.parse(cell);
    } else if (doubtsGroups
        && cell.length() <= DecimalMark.MAX_CHARS_READ_BOTH_WAYS
        && cell.indexOf(mark == DecimalMark.POINT ? ',' : '.') >= 0
        && DecimalMark.readsBothWays(cell)) {
      doubtsGroups = false;
      warnings.accept(
          Text.quote(cell)
              + " and its like are read as thousands, since other numbers have the other decimal mark");
    }
    return mark.parse(cell);
  }

  /** A cell up to its last digit, so without the unit of "12 km/h" or "3%". */
  static String withoutUnit(String cell) {
    int end = cell.length();
    while (end > 0 && !Character.isDigit(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(0, end);
  }

  /** A workbook's true numbers come with points. Only those stored as text can have commas. */
  private boolean isTyped(String cell) {
    return copy && cell.indexOf(',') < 0;
  }

  /** Looks for the first number that can be read in one way only, which is seldom far. */
  private DecimalMark firstShown(List<Column> columns) {
    List<DecimalMark> shown = new ArrayList<>();
    List<BadInputException> doubts = new ArrayList<>();
    grid.scan(
        row -> {
          for (Column column : columns) {
            String cell = column.unit() == null ? "" : withoutUnit(row.get(column.index()));
            if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0) || isTyped(cell)) {
              continue;
            }
            DecimalMark.shownBy(cell).ifPresent(shown::add);
            // Where commas separate the cells, a point is no thousands mark.
            if (doubts.isEmpty()
                && DecimalMark.readsBothWays(cell)
                && (cell.contains(",") || grid.layout.separator() != Separator.COMMA)) {
              doubts.add(
                  grid.file.error(
                      row.line(),
                      Text.quote(cell)
                          + " may be a decimal or thousands; give "
                          + UserOption.DECIMAL
                          + " point|comma"));
            }
          }
          return shown.isEmpty() && !(copy && grid.file.sheet() == null);
        });
    if (shown.isEmpty() && !doubts.isEmpty()) {
      throw doubts.get(0);
    }
    return shown.isEmpty() ? DecimalMark.POINT : shown.get(0);
  }
}

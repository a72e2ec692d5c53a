package io.fleetgov.logs.internal.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row's values in SI units. A value that is missing or unreadable is NaN, never 0, and {@link
 * #problem()} then says why.
 */
public final class Row {
  private final Cells cells;
  private final List<Column> columns;
  private final double[] values;
  private final String vehicleId;
  private final @Nullable String problem;

  Row(
      Cells cells,
      List<Column> columns,
      double[] values,
      String vehicleId,
      @Nullable String problem) {
    this.cells = cells;
    this.columns = columns;
    this.values = values;
    this.vehicleId = vehicleId;
    this.problem = problem;
  }

  public long line() {
    return cells.line();
  }

  /** NaN too for a role that was not read. */
  public double value(Role role) {
    for (int i = 0; i < values.length; i++) {
      if (columns.get(i).role() == role) {
        return values[i];
      }
    }
    return Double.NaN;
  }

  /** In the order of the columns read. It is the row's own array, not to be changed. */
  public double[] values() {
    return values;
  }

  /** Of any column, read or not. */
  public String textAt(Column column) {
    return cells.get(column.index());
  }

  /** False for a row that was made of several. */
  public boolean isEmptyAt(Column column) {
    return cells.size() > 0 && cells.get(column.index()).isEmpty();
  }

  /** "" if no vehicle column was read. */
  public String vehicleId() {
    return vehicleId;
  }

  public @Nullable String problem() {
    return problem;
  }
}

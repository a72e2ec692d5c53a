package io.fleetgov.logs.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The rows of a table in which each row is a whole sample. */
final class TidyRows implements Rows {
  private final Grid grid;
  private final List<Column> columns;
  private final Supplier<RowParser> parsers;
  private final Predicate<Cells> wanted;

  TidyRows(Grid grid, List<Column> columns, Supplier<RowParser> parsers, Predicate<Cells> wanted) {
    this.grid = grid;
    this.columns = columns;
    this.parsers = parsers;
    this.wanted = wanted;
  }

  @Override
  public void forEach(Predicate<Row> goOn) {
    RowParser parser = parsers.get();
    List<RowParser.Reader> readers = columns.stream().map(parser::reader).toList();
    grid.scan(
        cells -> !wanted.test(cells) || goOn.test(parse(parser, readers, cells)), parser::check);
  }

  @Override
  public String treatment(Column column) {
    return "as logged";
  }

  private Row parse(RowParser parser, List<RowParser.Reader> readers, Cells cells) {
    double[] values = new double[columns.size()];
    Arrays.fill(values, Double.NaN);
    String problem = parser.misalignment(cells);
    boolean aligned = problem == null;
    String vehicleId = "";
    for (int i = 0; i < values.length; i++) {
      Column column = columns.get(i);
      if (column.role() == Role.VEHICLE) {
        vehicleId = cells.get(column.index());
        String fault = parser.faultOfId(column, vehicleId);
        problem = problem == null ? fault : problem;
      } else if (aligned) {
        values[i] = readers.get(i).read(cells);
        if (Double.isNaN(values[i]) && column.role() != Role.LABEL && problem == null) {
          problem = readers.get(i).problem(cells);
        }
      }
    }
    return new Row(cells, columns, values, vehicleId, problem);
  }
}

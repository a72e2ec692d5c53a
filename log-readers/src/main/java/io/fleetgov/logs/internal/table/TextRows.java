package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the shape that some columns of a text table have, and makes their rows accordingly. */
final class TextRows {
  private final Grid grid;
  private final @Nullable LongForm longForm;
  private final TimeColumns times;
  private final Progress progress;
  private final Consumer<String> warnings;

  TextRows(
      Grid grid,
      @Nullable LongForm longForm,
      TimeColumns times,
      Progress progress,
      Consumer<String> warnings) {
    this.grid = grid;
    this.longForm = longForm;
    this.times = times;
    this.progress = progress;
    this.warnings = warnings;
  }

  /** {@code others} gives the columns that only help to read them. */
  Rows of(List<Column> columns, Function<Role, Optional<Column>> others) {
    Predicate<Cells> wanted = ofChosenVehicle(others);
    Column time =
        columns.stream().filter(column -> column.role() == Role.TIME).findAny().orElse(null);
    if (time == null) {
      return new TidyRows(grid, columns, () -> parser(columns, null), wanted);
    }
    Column dates =
        time.unit() == null
            ? others.apply(Role.DATE).filter(date -> times.givesDays(date, time)).orElse(null)
            : null;
    times.use(time);
    List<Column> valued = AlignedRows.valued(columns);
    LongForm form = longForm;
    if (form != null) {
      RowParser parser = parser(columns.stream().map(form::inTable).toList(), dates);
      return spooled(
          columns,
          valued.stream().map(column -> form.feed(column, time, parser)).toList(),
          parser,
          wanted);
    }
    Map<Column, Column> timeOf = times.timesOf(valued, time);
    EmptyCells empty = new EmptyCells(grid, timeOf);
    if (Set.copyOf(timeOf.values()).equals(Set.of(time))
        && valued.stream().noneMatch(empty::isSlower)
        && !empty.hasOtherMessages()) {
      return new TidyRows(grid, columns, () -> parser(columns, dates), wanted);
    }
    RowParser parser = parser(columns, dates);
    return spooled(
        columns,
        valued.stream().map(column -> feed(column, timeOf, empty, parser)).toList(),
        parser,
        wanted);
  }

  private RowParser parser(List<Column> columns, @Nullable Column dates) {
    return new RowParser(grid, columns, times::timeCells, dates, warnings);
  }

  private Rows spooled(
      List<Column> columns,
      List<SpooledRows.Feed> feeds,
      RowParser parser,
      Predicate<Cells> wanted) {
    SpooledRows rows =
        new SpooledRows(
            grid,
            columns,
            feeds,
            parser,
            wanted,
            series ->
                new AlignedRows(
                    grid.file::error,
                    columns,
                    series,
                    grid.options,
                    progress,
                    grid.file.source().size(),
                    warnings));
    if (!rows.vehiclesLeftOut().isEmpty()) {
      warnings.accept(
          "the vehicle(s) "
              + Text.quoteAll(rows.vehiclesLeftOut())
              + " have none of the signals that are read, and are left out");
    }
    return rows;
  }

  /** An empty cell is no sample in a slower signal, and a damaged one in any other. */
  private static SpooledRows.Feed feed(
      Column column, Map<Column, Column> timeOf, EmptyCells empty, RowParser parser) {
    Column time = Objects.requireNonNull(timeOf.get(column));
    int[] telling =
        timeOf.keySet().stream()
            .filter(
                other ->
                    empty.isSlower(column)
                        ? other.equals(column)
                        : time.equals(timeOf.get(other)) && !empty.isSlower(other))
            .mapToInt(Column::index)
            .toArray();
    return new SpooledRows.Feed(
        time,
        row -> Arrays.stream(telling).anyMatch(i -> !Cells.isMissing(row.get(i))),
        parser.reader(column));
  }

  private Predicate<Cells> ofChosenVehicle(Function<Role, Optional<Column>> others) {
    String only = grid.options.vehicleId();
    if (only == null) {
      return row -> true;
    }
    int column = others.apply(Role.VEHICLE).orElseThrow().index();
    if (grid.scan(row -> !row.get(column).equals(only))) {
      throw grid.file.error(
          "it has no rows of "
              + UserOption.VEHICLE
              + " "
              + Text.quote(only)
              + "; it begins with "
              + Text.quoteAll(new LinkedHashSet<>(grid.layout.firstCells(column))));
    }
    // A row with no id may be this vehicle's, and so is counted as bad.
    return row -> row.get(column).equals(only) || row.get(column).isEmpty();
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A text table's signals, in whichever shape it has them. */
final class TextRecording implements Recording {
  private final Grid grid;
  private final Layout layout;
  private final Progress progress;
  private final Consumer<String> warnings;
  private final @Nullable LongForm longForm;
  private final List<Heading> headings;

  /** How many columns the table itself has. A long form's signals come after them. */
  private final int width;

  private final Map<Integer, TimeCells> timeCells = new HashMap<>();
  private final Set<Integer> helpers = new HashSet<>();
  private final Map<Column, String> timeNotes = new HashMap<>();

  TextRecording(Grid grid, Progress progress, Consumer<String> warnings) {
    this.grid = grid;
    this.progress = progress;
    this.warnings = warnings;
    layout = grid.layout;
    width = layout.headings().size();
    longForm = LongForm.of(grid).orElse(null);
    headings = new ArrayList<>(layout.headings());
    if (longForm != null) {
      longForm.signals.forEach(signal -> headings.add(new Heading(signal.name())));
      helpers.addAll(List.of(longForm.nameColumn, longForm.valueColumn, longForm.unitColumn));
    }
  }

  @Override
  public Map<String, String> form() {
    TextFile file = grid.file;
    Map<String, String> form = new LinkedHashMap<>();
    form.put("format", file.format().describe(file.gzipped()));
    if (file.sheet() != null) {
      form.put("encoding", file.charset().name());
      form.put("sheet", file.sheet());
    } else if (!file.isCopy()) {
      form.put("encoding", file.charset().name());
      form.put("separator", layout.separator().name().toLowerCase(Locale.ROOT));
    }
    if (longForm != null) {
      form.put("signals_named_by", grid.heading(longForm.nameColumn).text());
    }
    return form;
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public boolean isHeaded() {
    return layout.headed();
  }

  @Override
  public boolean isRagged() {
    return 2 * layout.firstRows().stream().filter(row -> row.size() != width).count()
        > layout.firstRows().size();
  }

  @Override
  public String unitText(int column) {
    if (column >= width) {
      return signal(column).unit();
    }
    OptionalInt beside = grid.unitColumnOf(column);
    return beside.isPresent()
        ? layout.firstCells(beside.getAsInt()).get(0)
        : layout.units().get(column);
  }

  @Override
  public List<String> firstCells(int column) {
    return column < width ? layout.firstCells(column) : signal(column).firstCells();
  }

  @Override
  public boolean mayHave(Role role, int column) {
    return longForm == null || (column < width) == (role == Role.TIME || role.units().isEmpty());
  }

  @Override
  public List<Integer> signalsIn(int column) {
    return longForm != null && column == longForm.valueColumn
        ? IntStream.range(width, headings.size()).boxed().toList()
        : List.of(column);
  }

  @Override
  public List<Integer> mainTimes(List<Integer> named) {
    List<Integer> clock = TimeCells.clockParts(grid);
    List<Integer> whole = new ArrayList<>(named);
    if (!clock.isEmpty()) {
      whole.removeIf(
          i ->
              clock.contains(i)
                  || grid.heading(i).names(Role.DATE)
                  || Unit.isAny(grid.heading(i).text()));
      return whole.isEmpty() ? List.of(clock.get(clock.size() - 1)) : whole;
    } else if (named.size() > 1) {
      named.forEach(i -> whole.removeAll(timeCells(i).joined));
    }
    return longForm == null ? OwnTimes.mains(grid, whole) : whole;
  }

  @Override
  public boolean holdsStamps(int column) {
    return timeCells(column).holdsStamps();
  }

  @Override
  public boolean isHelper(int column) {
    return helpers.contains(column);
  }

  @Override
  public String timeNote(Column column) {
    return timeNotes.getOrDefault(column, "");
  }

  @Override
  public boolean anyCell(int column, Predicate<String> test) {
    return column >= width || !grid.scan(cells -> !test.test(cells.get(column)));
  }

  @Override
  public boolean looksLikeIds(int column, Column signal) {
    Predicate<Cells> hasSignal =
        signal.index() < width ? row -> !Cells.isMissing(row.get(signal.index())) : isOf(signal);
    return column < width && !helpers.contains(column) && Turns.areTakenIn(grid, column, hasSignal);
  }

  @Override
  public Rows rows(List<Column> columns, Function<Role, Optional<Column>> others) {
    Predicate<Cells> wanted = ofChosenVehicle(others);
    Column time =
        columns.stream().filter(column -> column.role() == Role.TIME).findAny().orElse(null);
    if (time == null) {
      return new TidyRows(
          grid,
          columns,
          () -> new RowParser(grid, columns, this::timeCells, null, warnings),
          wanted);
    }
    Column dates =
        time.unit() == null
            ? others.apply(Role.DATE).filter(date -> givesDays(date, time)).orElse(null)
            : null;
    describe(time);
    List<Column> valued = AlignedRows.valued(columns);
    List<Column> read = columns.stream().map(this::inTable).toList();
    Supplier<RowParser> parsers = () -> new RowParser(grid, read, this::timeCells, dates, warnings);
    List<SpooledRows.Feed> feeds;
    RowParser parser;
    if (longForm != null) {
      parser = parsers.get();
      feeds =
          valued.stream()
              .map(
                  column ->
                      new SpooledRows.Feed(
                          time,
                          isOf(column),
                          parser.reader(
                              inTable(column), longForm.unitColumn, unitText(column.index()))))
              .toList();
    } else {
      Map<Column, Column> timeOf = timesOf(valued, time);
      EmptyCells empty = new EmptyCells(grid, timeOf);
      if (Set.copyOf(timeOf.values()).equals(Set.of(time))
          && valued.stream().noneMatch(empty::isSlower)
          && !empty.hasOtherMessages()) {
        return new TidyRows(grid, columns, parsers, wanted);
      }
      parser = parsers.get();
      feeds = valued.stream().map(column -> feed(column, timeOf, empty, parser)).toList();
    }
    SpooledRows rows =
        new SpooledRows(
            grid,
            columns,
            feeds,
            parser,
            wanted,
            series ->
                new AlignedRows(
                    this,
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

  @Override
  public BadInputException error(String message) {
    return grid.file.error(message);
  }

  @Override
  public void close() {
    grid.file.close();
  }

  private Map<Column, Column> timesOf(List<Column> valued, Column time) {
    OwnTimes times = new OwnTimes(grid, time, this::timeCells, warnings);
    // The user's choice of a time for a single signal leaves nothing open.
    boolean chosen = valued.size() == 1 && grid.options.columns().containsKey(Role.TIME);
    Map<Column, Column> timeOf = new LinkedHashMap<>();
    valued.forEach(column -> timeOf.put(column, chosen ? time : times.of(column)));
    timeOf.forEach(
        (column, own) -> {
          if (!own.equals(time)) {
            helpers.add(own.index());
            timeNotes.put(column, "; its time is " + Text.quote(own.heading()));
            // In a log, the rows show how each signal was matched with the others.
            if (valued.size() == 1) {
              warnings.accept(
                  Text.quote(column.heading())
                      + " goes by "
                      + Text.quote(own.heading())
                      + " in column "
                      + (own.index() + 1)
                      + "; if that is not its time, give "
                      + UserOption.COLUMN
                      + " time=NAME");
            }
          }
        });
    return timeOf;
  }

  /** An empty cell is no sample in a slower signal, and a damaged one in any other. */
  private SpooledRows.Feed feed(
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
    if (!anyCell(column, only::equals)) {
      throw error(
          "it has no rows of "
              + UserOption.VEHICLE
              + " "
              + Text.quote(only)
              + "; it begins with "
              + Text.quoteAll(new LinkedHashSet<>(firstCells(column))));
    }
    // A row with no id may be this vehicle's, and so is counted as bad.
    return row -> row.get(column).equals(only) || row.get(column).isEmpty();
  }

  private boolean givesDays(Column date, Column time) {
    TimeCells cells = timeCells(time.index());
    if (cells.isDated() || date.index() == time.index()) {
      return false;
    } else if (firstCells(date.index()).stream().allMatch(cell -> Stamp.parse(cell) == null)) {
      warnings.accept(
          Text.quote(date.heading())
              + " cannot be read as dates, so a change of day may be missed; save them as in 2024-03-04");
      return false;
    }
    helpers.add(date.index());
    return true;
  }

  private void describe(Column time) {
    TimeCells cells = timeCells(time.index());
    helpers.addAll(cells.joined);
    if (!cells.joined.isEmpty()) {
      timeNotes.put(
          time,
          "; joined with "
              + Text.quoteAll(cells.joined.stream().map(i -> grid.heading(i).text()).toList()));
    }
    if (cells.packed != null) {
      warnings.accept(
          Text.quote(time.heading()) + " is a packed clock, and is read as " + cells.packed.label);
    }
  }

  private TimeCells timeCells(int column) {
    return timeCells.computeIfAbsent(column, key -> new TimeCells(grid, key));
  }

  private LongForm.Entry signal(int column) {
    return Objects.requireNonNull(longForm).signals.get(column - width);
  }

  private Predicate<Cells> isOf(Column column) {
    String name = signal(column.index()).name();
    LongForm form = Objects.requireNonNull(longForm);
    return row -> form.nameIn(row).equals(name);
  }

  /** The column of the table that holds a signal's cells. */
  private Column inTable(Column column) {
    return column.index() < width
        ? column
        : new Column(
            column.role(),
            Objects.requireNonNull(longForm).valueColumn,
            column.heading(),
            column.unit());
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A text table's signals, in whichever shape it has them. */
final class TextRecording implements Recording {
  private final Grid grid;
  private final Layout layout;

  private final @Nullable LongForm longForm;
  private final List<Heading> headings;

  /** How many columns the table itself has. A long form's signals come after them. */
  private final int width;

  private final TimeColumns times;
  private final TextRows rows;

  TextRecording(Grid grid, Progress progress, Consumer<String> warnings) {
    this.grid = grid;

    layout = grid.layout;
    width = layout.headings().size();
    longForm = LongForm.of(grid).orElse(null);
    headings = new ArrayList<>(layout.headings());
    if (longForm != null) {
      longForm.signals.forEach(signal -> headings.add(new Heading(signal.name())));
    }
    times = new TimeColumns(grid, longForm != null, warnings);
    rows = new TextRows(grid, longForm, times, progress, warnings);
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
    if (longForm != null && column >= width) {
      return longForm.signal(column).unit();
    }
    OptionalInt beside = grid.unitColumnOf(column);
    return beside.isPresent()
        ? layout.firstCells(beside.getAsInt()).get(0)
        : layout.units().get(column);
  }

  @Override
  public List<String> firstCells(int column) {
    return longForm != null && column >= width
        ? longForm.signal(column).firstCells()
        : layout.firstCells(column);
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
  public boolean holdsStamps(int column) {
    return times.timeCells(column).holdsStamps();
  }

  @Override
  public List<Integer> mainTimes(List<Integer> named) {
    return times.mainTimes(named);
  }

  @Override
  public boolean isHelper(int column) {
    return times.isHelper(column) || (longForm != null && longForm.isMadeOf(column));
  }

  @Override
  public String timeNote(Column column) {
    return times.noteOn(column);
  }

  @Override
  public boolean anyCell(int column, Predicate<String> test) {
    return column >= width || !grid.scan(cells -> !test.test(cells.get(column)));
  }

  @Override
  public boolean looksLikeIds(int column, Column signal) {
    Predicate<Cells> hasSignal =
        longForm != null
            ? longForm.rowsOf(signal)
            : row -> !Cells.isMissing(row.get(signal.index()));
    return column < width && !isHelper(column) && Turns.areTakenIn(grid, column, hasSignal);
  }

  @Override
  public Rows rows(List<Column> columns, Function<Role, Optional<Column>> others) {
    return rows.of(columns, others);
  }

  @Override
  public BadInputException error(String message) {
    return grid.file.error(message);
  }

  @Override
  public void close() {
    grid.file.close();
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A table whose columns are asked for by role. Its rows are streamed, never held. What cannot be
 * read for sure gives a {@link BadInputException} that names the file, the cause and the remedy.
 */
public final class Table implements AutoCloseable {
  public static final Path STANDARD_INPUT = Path.of("-");

  private final TextFile file;
  private final Layout layout;
  private final ColumnFinder finder;
  private final Predicate<Cells> skipped;
  private final ReadOptions options;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Role, Column> settled = new HashMap<>();

  /** Works out a file's form, encoding and layout. */
  public Table(Path path, ReadOptions options, Progress progress) {
    this.options = options;
    file = TextFile.open(path, options, progress);
    try {
      layout = Layout.detect(file, options);
      skipped = layout.skips();
      finder = new ColumnFinder(file, layout, options, warnings::add);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** For messages. */
  public static String nameOf(Path path) {
    return path.equals(STANDARD_INPUT) ? "standard input" : path.toString();
  }

  public ReadOptions options() {
    return options;
  }

  public Charset charset() {
    return file.charset();
  }

  public Separator separator() {
    return layout.separator();
  }

  public boolean isGzipped() {
    return file.gzipped();
  }

  /** Empty unless the file is a workbook. */
  public Optional<String> sheet() {
    return Optional.ofNullable(file.sheet());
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

  /** The same for a role that is not worth a refusal, if its name stands alone or twice. */
  public Optional<Column> ifClear(Role role) {
    return finder.hasWithUnit(role) ? optional(role) : Optional.empty();
  }

  /** Whether the user pointed this role's column out. */
  public boolean isChosen(Role role) {
    return finder.isChosen(role);
  }

  public boolean isUnitGiven(Role role) {
    return options.units().containsKey(role);
  }

  public Column require(Role role) {
    return settled.computeIfAbsent(role, finder::require);
  }

  /** A column's texts in the first rows. */
  List<String> firstCells(Column column) {
    return layout.firstCells(column.index());
  }

  /** Whether a role has a column, and any row has this text within its cell. */
  public boolean mentions(Role role, String text) {
    return has(role) && !scan(cells -> !cells.get(require(role).index()).contains(text));
  }

  /** The headings of other columns that may tell vehicles apart. */
  public List<String> headingsLikeIds(List<Column> used) {
    return otherIndices(used)
        .filter(i -> layout.looksLikeIds(i))
        .mapToObj(i -> layout.headings().get(i).text())
        .toList();
  }

  private IntStream otherIndices(List<Column> used) {
    return IntStream.range(0, layout.headings().size())
        .filter(i -> used.stream().noneMatch(column -> column.index() == i));
  }

  /** What the user should know of the columns and rows read so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Every heading, quoted, for a message. */
  public String describeHeadings() {
    return finder.headings();
  }

  /** The headings of the columns not among these. */
  public List<String> otherHeadings(List<Column> used) {
    return otherIndices(used).mapToObj(i -> layout.headings().get(i).text()).toList();
  }

  public BadInputException error(String message) {
    return file.error(message);
  }

  public BadInputException error(long line, String message) {
    return file.error(line, message);
  }

  /**
   * Reads some columns of every row in order, or of the rows of the one vehicle asked for.
   *
   * @return the columns read, each with its range over the rows that have no problem
   */
  public Map<Column, DoubleSummaryStatistics> forEachRow(
      List<Column> columns, Consumer<Row> handler) {
    RowParser parser = new RowParser(this, layout, columns, warnings::add);
    String only = options.vehicleId();
    int vehicleIndex = only == null ? -1 : require(Role.VEHICLE).index();
    List<DoubleSummaryStatistics> ranges =
        columns.stream().map(column -> new DoubleSummaryStatistics()).toList();
    if (only != null && scan(cells -> !cells.get(vehicleIndex).equals(only))) {
      throw error(
          "it has no rows of "
              + UserOption.VEHICLE
              + " "
              + Text.quote(only)
              + "; it begins with "
              + Text.quoteAll(new LinkedHashSet<>(layout.firstCells(vehicleIndex))));
    }
    scan(
        cells -> {
          // A row with no id may be this vehicle's, and so is counted as bad.
          if (only == null
              || cells.get(vehicleIndex).equals(only)
              || cells.get(vehicleIndex).isEmpty()) {
            Row row = parser.parse(cells);
            for (int i = 0; row.problem() == null && i < columns.size(); i++) {
              if (!Double.isNaN(row.values()[i])) {
                ranges.get(i).accept(row.values()[i]);
              }
            }
            handler.accept(row);
          }
          return true;
        },
        parser::check);
    Map<Column, DoubleSummaryStatistics> read = new LinkedHashMap<>();
    IntStream.range(0, columns.size()).forEach(i -> read.put(columns.get(i), ranges.get(i)));
    parser.dates().ifPresent(dates -> read.put(dates, new DoubleSummaryStatistics()));
    return read;
  }

  /** Reads some columns of the first rows, for as long as {@code goOn} holds. */
  public void peek(List<Column> columns, Predicate<Row> goOn) {
    RowParser parser = new RowParser(this, layout, columns, warnings::add);
    String only = options.vehicleId();
    int vehicleIndex = only == null ? -1 : require(Role.VEHICLE).index();
    scan(
        cells ->
            (only != null && !cells.get(vehicleIndex).equals(only))
                || goOn.test(parser.parse(cells)));
  }

  /** Offers each row of data while {@code goOn} holds. Returns whether it went on to the end. */
  boolean scan(Predicate<Cells> goOn) {
    return scan(goOn, comment -> {});
  }

  private boolean scan(Predicate<Cells> goOn, Consumer<Cells> comments) {
    try (CellReader reader = new CellReader(file, layout.separator())) {
      for (Cells cells = reader.next(); cells != null; cells = reader.next()) {
        boolean below = cells.line() >= layout.firstLine();
        if (below && skipped.test(cells)) {
          comments.accept(cells);
        } else if (below && !goOn.test(cells)) {
          return false;
        }
      }
      return true;
    } catch (CellReader.SplitException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() {
    file.close();
  }
}

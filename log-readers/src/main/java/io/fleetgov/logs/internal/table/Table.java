package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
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
 * A file of any shape, as a table whose columns are asked for by role. Its rows are streamed, never
 * held. What cannot be read for sure gives a {@link BadInputException} that names the file, the
 * cause and the remedy.
 */
public final class Table implements AutoCloseable {
  public static final Path STANDARD_INPUT = Path.of("-");

  private final Recording recording;
  private final ColumnFinder finder;
  private final ReadOptions options;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Role, Column> settled = new HashMap<>();
  private final Map<List<Column>, Rows> opened = new HashMap<>();

  /** Works out a file's form, encoding and layout. */
  public Table(Path path, ReadOptions options, Progress progress) {
    this.options = options;
    recording = Recordings.open(path, options, progress, warnings::add);
    try {
      finder = new ColumnFinder(recording, options, warnings::add);
    } catch (RuntimeException e) {
      recording.close();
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

  /** Its format, and its encoding, separator or sheet if it has one. */
  public Map<String, String> form() {
    return recording.form();
  }

  public boolean isHeaded() {
    return recording.isHeaded();
  }

  public boolean has(Role role) {
    return finder.has(role);
  }

  /** Whether several columns have the role's name, each with a qualifier. */
  public boolean hasSeveral(Role role) {
    return finder.hasSeveral(role);
  }

  /** Whether a role has a column, not counting a name with a qualifier. */
  public boolean hasPlainly(Role role) {
    return finder.hasPlainly(role);
  }

  /** The column of an optional role. One with nothing in any row counts as absent. */
  public Optional<Column> optional(Role role) {
    if (!has(role)) {
      return Optional.empty();
    }
    Column column = require(role);
    return Optional.of(column)
        .filter(found -> recording.anyCell(found.index(), cell -> !cell.isEmpty()));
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

  /** Whether a role has a column, and any row has this text within its cell. */
  public boolean mentions(Role role, String text) {
    return has(role) && recording.anyCell(require(role).index(), cell -> cell.contains(text));
  }

  /**
   * Advice, if the rows are read as one vehicle's and another column seems to tell several apart.
   */
  public Optional<String> doubtOfVehicles(List<Column> used) {
    if (used.stream().anyMatch(column -> column.role() == Role.VEHICLE)) {
      return Optional.empty();
    }
    Column signal = AlignedRows.valued(used).get(0);
    List<String> likeIds =
        otherIndices(used)
            .filter(i -> recording.looksLikeIds(i, signal))
            .mapToObj(i -> recording.headings().get(i).text())
            .toList();
    return likeIds.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "it is read as one vehicle's; if "
                + Text.quoteAll(likeIds)
                + " tells vehicles apart, give "
                + UserOption.COLUMN
                + " vehicle=NAME");
  }

  private IntStream otherIndices(List<Column> used) {
    return IntStream.range(0, recording.headings().size())
        .filter(
            i -> !recording.isHelper(i) && used.stream().noneMatch(column -> column.index() == i));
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
    return otherIndices(used).mapToObj(i -> recording.headings().get(i).text()).toList();
  }

  public BadInputException error(String message) {
    return recording.error(message);
  }

  public BadInputException error(long line, String message) {
    return error("line " + line + ": " + message);
  }

  /**
   * Reads some columns of every row in order, or of the rows of the one vehicle asked for.
   *
   * @return the columns read, each with its range over the rows that have no problem
   */
  public Map<Column, DoubleSummaryStatistics> forEachRow(
      List<Column> columns, Consumer<Row> handler) {
    List<DoubleSummaryStatistics> ranges =
        columns.stream().map(column -> new DoubleSummaryStatistics()).toList();
    rows(columns)
        .forEach(
            row -> {
              for (int i = 0; row.problem() == null && i < columns.size(); i++) {
                if (!Double.isNaN(row.values()[i])) {
                  ranges.get(i).accept(row.values()[i]);
                }
              }
              handler.accept(row);
              return true;
            });
    Map<Column, DoubleSummaryStatistics> read = new LinkedHashMap<>();
    IntStream.range(0, columns.size()).forEach(i -> read.put(columns.get(i), ranges.get(i)));
    Column dates = settled.get(Role.DATE);
    if (dates != null && recording.isHelper(dates.index())) {
      read.put(dates, new DoubleSummaryStatistics());
    }
    return read;
  }

  /** Reads some columns of the first rows, for as long as {@code goOn} holds. */
  public void peek(List<Column> columns, Predicate<Row> goOn) {
    rows(columns).forEach(goOn);
  }

  /** How the latest reading of a column brought it to the rows' times. */
  public String treatment(Column column) {
    return rowsWith(column).map(rows -> rows.treatment(column)).orElse("as logged")
        + recording.timeNote(column);
  }

  /** A column's first values as they were logged, if its latest reading made up others. */
  public Optional<double[]> ownValues(Column column, int count) {
    return rowsWith(column).flatMap(rows -> rows.ownValues(column, count));
  }

  private Optional<Rows> rowsWith(Column column) {
    return opened.entrySet().stream()
        .filter(entry -> entry.getKey().contains(column))
        .map(Map.Entry::getValue)
        .findAny();
  }

  private Rows rows(List<Column> columns) {
    return opened.computeIfAbsent(
        List.copyOf(columns),
        key ->
            recording.rows(
                key, role -> role == Role.VEHICLE ? Optional.of(require(role)) : optional(role)));
  }

  @Override
  public void close() {
    opened.values().forEach(Rows::close);
    recording.close();
  }
}

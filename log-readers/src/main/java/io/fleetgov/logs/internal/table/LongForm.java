package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table with one signal a row: a time, a name, a value and perhaps a unit. Its signals count as
 * further columns, after the table's own.
 */
final class LongForm {
  private static final int MAX_SIGNALS = 10_000;
  private static final int KEPT_CELLS = 20;

  private static final Pattern VALUE =
      Pattern.compile(
          "(signal|physical|phys|sensor|double|numeric)?(value|val|reading|wert)|state");
  private static final Pattern UNIT =
      Pattern.compile("(signal)?units?(ofmeasure(ment)?)?|uom|einheit");

  private static final Pattern OWNER =
      Pattern.compile(
          "(measurement|message|msg|frame|device|source|node|group|ecu|module|system|component|sensor|topic)(name)?|name");

  /** In the order of preference. */
  private static final List<Pattern> NAMES =
      Stream.of(
              "field|(signal|channel|parameter|param|variable|metric|sensor|tag)(name|id)?|pid",
              "name|key|entityid|quantity|topic|path|item",
              "measurement")
          .map(Pattern::compile)
          .toList();

  /** What the first rows of a signal show. */
  record Entry(String name, String unit, List<String> firstCells) {}

  final int nameColumn;
  final int valueColumn;

  /** -1 if there is none. */
  private final int unitColumn;

  private final int width;

  final List<Entry> signals;

  /** A second column of names, such as InfluxDB's measurement, or -1. */
  private final int ownerColumn;

  // Every signal that is read asks each row for its name.
  private final Map<List<String>, String> namesAsWritten = new HashMap<>();
  private long namedLine;
  private String lastName = "";

  private LongForm(Grid grid, int nameColumn, int ownerColumn, int valueColumn) {
    this.ownerColumn = ownerColumn;
    this.nameColumn = nameColumn;
    width = grid.layout.headings().size();
    this.valueColumn = valueColumn;
    unitColumn = grid.find(UNIT).stream().filter(i -> !isChosen(grid, i)).findFirst().orElse(-1);
    Map<String, Entry> byName = new LinkedHashMap<>();
    grid.scan(
        row -> {
          take(grid, row, byName);
          return true;
        });
    signals = List.copyOf(byName.values());
  }

  /** Finds every signal's name, which takes a pass over the file. */
  static Optional<LongForm> of(Grid grid) {
    OptionalInt value = grid.find(VALUE);
    if (value.isEmpty()
        || grid.layout.firstCells(value.getAsInt()).stream().noneMatch(Cells::isValue)
        || grid.layout.headings().stream()
            .anyMatch(heading -> namesSignal(heading) || heading.names(Role.SPEED))
        || grid.columns()
            .anyMatch(
                i ->
                    i != value.getAsInt()
                        && isChosen(
                            grid, i, role -> role != Role.TIME && !role.units().isEmpty()))) {
      return Optional.empty();
    }
    List<Integer> candidates =
        NAMES.stream()
            .flatMap(
                names ->
                    grid.columns()
                        .filter(
                            i -> names.matcher(Heading.compact(grid.heading(i).text())).matches())
                        .boxed())
            .filter(i -> !isChosen(grid, i))
            .toList();
    // InfluxDB may call every field "value", and tell them apart by their measurement.
    Optional<Integer> known =
        Stream.concat(candidates.stream(), grid.columns().boxed())
            .filter(
                i ->
                    grid.layout.firstCells(i).stream()
                        .distinct()
                        .map(Heading::new)
                        .anyMatch(LongForm::namesSignal))
            .findFirst();
    Optional<Integer> varied =
        candidates.stream()
            .filter(i -> grid.layout.firstCells(i).stream().distinct().count() > 1)
            .findFirst();
    return known
        .or(
            () ->
                isChosen(grid, value.getAsInt())
                    ? Optional.empty()
                    : varied.or(() -> candidates.stream().findFirst()))
        .map(name -> new LongForm(grid, name, ownerColumn(grid, name), value.getAsInt()));
  }

  /**
   * Of the other columns that may say whose a signal is, one that mentions another thing comes
   * first.
   */
  private static int ownerColumn(Grid grid, int nameColumn) {
    return grid.columns()
        .filter(
            i ->
                i != nameColumn
                    && !isChosen(grid, i)
                    && OWNER.matcher(Heading.compact(grid.heading(i).text())).matches())
        .boxed()
        .max(
            Comparator.comparing(
                i -> grid.layout.firstCells(i).stream().anyMatch(QualifiedName::namesOtherThing)))
        .orElse(-1);
  }

  /** Whether headings have a column of names and one of values. */
  static boolean isHeaded(List<Heading> headings) {
    List<String> compact =
        headings.stream().map(heading -> Heading.compact(heading.text())).toList();
    return compact.stream().anyMatch(VALUE.asMatchPredicate())
        && NAMES.stream().anyMatch(names -> compact.stream().anyMatch(names.asMatchPredicate()));
  }

  Entry signal(int column) {
    return signals.get(column - width);
  }

  /** Whether a column of the table holds the signals' names, values or units. */
  boolean isMadeOf(int column) {
    return column == nameColumn || column == valueColumn || column == unitColumn;
  }

  Predicate<Cells> rowsOf(Column signal) {
    String name = signal(signal.index()).name();
    return row -> nameIn(row).equals(name);
  }

  /** The column of the table that holds a signal's cells. */
  Column inTable(Column column) {
    return column.index() < width
        ? column
        : new Column(column.role(), valueColumn, column.heading(), column.unit());
  }

  SpooledRows.Feed feed(Column signal, Column time, RowParser parser) {
    return new SpooledRows.Feed(
        time,
        rowsOf(signal),
        parser.reader(inTable(signal), unitColumn, signal(signal.index()).unit()));
  }

  /** The name of a row's signal, after that of its owner if it is the wind's, say. */
  private String nameIn(Cells row) {
    if (row.line() != namedLine) {
      String name = row.get(nameColumn);
      String owner = ownerColumn < 0 ? "" : row.get(ownerColumn);
      if (namesAsWritten.size() > MAX_SIGNALS) {
        namesAsWritten.clear();
      }
      namedLine = row.line();
      lastName =
          name.length() + owner.length() > Heading.MAX_CHARS
              ? name
              : namesAsWritten.computeIfAbsent(List.of(owner, name), key -> join(owner, name));
    }
    return lastName;
  }

  private static String join(String owner, String name) {
    return new Heading(
            !name.isEmpty() && QualifiedName.namesOtherThing(owner) ? owner + "." + name : name)
        .text();
  }

  private String unitIn(Cells row) {
    return unitColumn < 0 ? "" : row.get(unitColumn);
  }

  private void take(Grid grid, Cells row, Map<String, Entry> byName) {
    String name = nameIn(row);
    String heading = grid.heading(nameColumn).text();
    if (row.texts().contains(heading) && row.values() == 0) {
      // InfluxDB writes the headings anew above each of its tables.
      if (!row.texts().equals(grid.layout.headings().stream().map(Heading::text).toList())) {
        throw grid.file.error(
            row.line(), "a second table begins, with other headings; split the file there");
      }
    } else if (!name.isEmpty()) {
      List<String> cells =
          byName.computeIfAbsent(name, key -> new Entry(key, unitIn(row), new ArrayList<>()))
              .firstCells;
      if (cells.size() < KEPT_CELLS && row.get(valueColumn).length() < Heading.MAX_CHARS) {
        cells.add(row.get(valueColumn));
      }
      if (byName.size() > MAX_SIGNALS || name.length() > Heading.MAX_CHARS) {
        throw grid.file.error(
            row.line(),
            Text.format(
                "%s may name %d signals, each in %d characters; export only those that are needed",
                Text.quote(heading), MAX_SIGNALS, Heading.MAX_CHARS));
      }
    }
  }

  private static boolean isChosen(Grid grid, int column) {
    return isChosen(grid, column, role -> true);
  }

  private static boolean isChosen(Grid grid, int column, Predicate<Role> roles) {
    return grid.options.columns().entrySet().stream()
        .filter(choice -> roles.test(choice.getKey()))
        .map(Map.Entry::getValue)
        .anyMatch(
            name ->
                grid.heading(column).isCalled(name) || name.equals(Integer.toString(column + 1)));
  }

  private static boolean namesSignal(Heading heading) {
    return !Unit.isAny(heading.text())
        && !Cells.isValue(heading.text())
        && Role.KNOWN.stream()
            .filter(role -> role != Role.TIME && !role.units().isEmpty())
            .anyMatch(role -> heading.names(role) || QualifiedName.of(heading, role).isPresent());
  }
}

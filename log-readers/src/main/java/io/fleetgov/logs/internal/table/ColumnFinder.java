package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles which column has a role and in which unit, or says what the user must add. */
final class ColumnFinder {
  private static final Pattern DISTANCE =
      Pattern.compile("(dist|odomet|position).*|[sx](m|km)|km|miles");
  private static final Pattern SEGMENT = Pattern.compile("duration.*");

  /** Nothing, or the dash that stands for a pure number. */
  private static final Pattern NO_UNIT = Pattern.compile("[-()\\[\\] ]*");

  private final TextFile file;
  private final Layout layout;
  private final ReadOptions options;
  private final Map<Role, String> chosen;
  private final Map<Role, Unit> givenUnits;
  private final Consumer<String> warnings;
  private final Map<Role, List<Integer>> candidatesByRole = new HashMap<>();

  ColumnFinder(TextFile file, Layout layout, ReadOptions options, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
    this.layout = layout;
    this.options = options;
    chosen = new HashMap<>(options.columns());
    givenUnits = new LinkedHashMap<>(options.units());
    if (!layout.headed()) {
      assumeTimeThenValue();
    }
  }

  /** With no headings and two columns, the unit that the user gives says what the second is. */
  private void assumeTimeThenValue() {
    List<Role> given = givenUnits.keySet().stream().filter(role -> role != Role.TIME).toList();
    if (chosen.isEmpty() && layout.headings().size() == 2 && given.size() == 1) {
      chosen.putAll(Map.of(Role.TIME, "1", given.get(0), "2"));
    } else if (chosen.isEmpty() && layout.headings().size() == 2) {
      throw file.error(
          "it has no headings and so no units; say what its second column is with "
              + Role.SPEED.unitSetting()
              + ", "
              + Role.POWER.unitSetting()
              + " or "
              + Role.CURRENT.unitSetting());
    } else if (layout.firstRows().stream()
            .filter(row -> row.size() != layout.headings().size())
            .count()
        > layout.firstRows().size() / 2) {
      throw file.error(
          "it has no headings, and rows of many lengths; if they are one series, save it as two columns, time and value");
    } else if (chosen.isEmpty()) {
      throw file.error(
          "it has no headings; if it has one time a row, number its columns from 1, as in"
              + " "
              + UserOption.COLUMN
              + " time=1 "
              + UserOption.COLUMN
              + " speed=2 "
              + UserOption.UNIT
              + " speed=km/h");
    }
  }

  boolean isChosen(Role role) {
    return chosen.containsKey(role);
  }

  boolean has(Role role) {
    return !candidates(role).isEmpty();
  }

  Column require(Role role) {
    List<Integer> candidates = candidates(role);
    String setting = UserOption.COLUMN + " " + role.key() + "=NAME";
    if (candidates.isEmpty() && role == Role.TIME) {
      refuseIfAny(DISTANCE, "is a distance; convert it to time, by adding up distance over speed");
      refuseIfAny(
          SEGMENT, "makes its rows segments; convert them to a trace, by adding up the durations");
    }
    if (candidates.isEmpty()) {
      throw file.error(
          "no " + role.key() + " column among " + headings() + "; name it with " + setting);
    }
    if (candidates.size() > 1) {
      throw file.error(
          "the "
              + role.key()
              + " column could be any of "
              + list(candidates.stream())
              + "; choose with "
              + setting
              + " or its number");
    }
    int index = candidates.get(0);
    return new Column(role, index, layout.headings().get(index).text(), unit(role, index));
  }

  /** Whether just one column has the role, and the file or the user gives its unit. */
  boolean hasWithUnit(Role role) {
    List<Integer> candidates = candidates(role);
    return isChosen(role)
        || (candidates.size() == 1
            && (givenUnits.containsKey(role)
                || withUnitRow(candidates.get(0)).unit(role).isPresent()));
  }

  private void refuseIfAny(Pattern compactHeading, String why) {
    for (Heading heading : layout.headings()) {
      if (compactHeading.matcher(Heading.compact(heading.text())).matches()) {
        throw file.error(
            "no time column, and "
                + Text.quote(heading.text())
                + " "
                + why
                + ", or give "
                + UserOption.COLUMN
                + " time=NAME");
      }
    }
  }

  /** Every heading, for a message. */
  String headings() {
    return list(indices().boxed());
  }

  private List<Integer> candidates(Role role) {
    return candidatesByRole.computeIfAbsent(role, this::search);
  }

  private List<Integer> search(Role role) {
    if (chosen.containsKey(role)) {
      return called(chosen.get(role));
    }
    List<Integer> taken = chosen.values().stream().flatMap(name -> called(name).stream()).toList();
    List<Integer> named =
        indices()
            .filter(
                i ->
                    namesInOwnUnit(role, i)
                        || (withUnitRow(i).names(role)
                            && Role.COMMON.stream().noneMatch(other -> namesInOwnUnit(other, i))))
            .filter(i -> !taken.contains(i))
            .boxed()
            .toList();
    List<Integer> usual =
        named.stream()
            .filter(i -> namesInOwnUnit(role, i) || withUnitRow(i).namesAsUsual(role))
            .toList();
    // "V_in" may be a voltage, so a vehicle's rarer names count only over text or whole numbers.
    return usual.isEmpty()
        ? named.stream().filter(i -> role != Role.VEHICLE || !isMeasured(i)).toList()
        : usual;
  }

  private boolean isMeasured(int index) {
    return !withUnitRow(index).markedUnit().isEmpty()
        || layout.firstCells(index).stream()
            .anyMatch(
                cell -> DecimalMark.isNumber(cell) && (cell.contains(".") || cell.contains(",")));
  }

  /** Such as "demand [rad]", for a plant that is commanded in radians. */
  private boolean namesInOwnUnit(Role role, int index) {
    return options.hasOwnUnit(role)
        && Heading.compact(withUnitRow(index).text())
            .equals(Heading.compact(role.key() + options.plant().spec().commandUnit()));
  }

  private List<Integer> called(String name) {
    List<Integer> named =
        indices().filter(i -> layout.headings().get(i).isCalled(name)).boxed().toList();
    if (named.isEmpty()) {
      named = indices().filter(i -> name.equals(Integer.toString(i + 1))).boxed().toList();
    }
    if (named.isEmpty()) {
      throw file.error("no column is called " + Text.quote(name) + "; it has " + headings());
    }
    return named;
  }

  private Heading withUnitRow(int index) {
    Heading heading = layout.headings().get(index);
    String unit = layout.units().get(index).replaceAll("[()\\[\\]]", "");
    // "demand_a" over "A" must not become "demand_a [A]", which names nothing.
    boolean bare =
        Role.KNOWN.stream()
            .noneMatch(role -> heading.names(role) && heading.unit(role).isPresent());
    return bare && heading.markedUnit().isEmpty() && !unit.isEmpty()
        ? new Heading(heading.text() + " [" + unit + "]")
        : heading;
  }

  private @Nullable Unit unit(Role role, int index) {
    if (role.units().isEmpty() || (role == Role.TIME && holdsStamps(index))) {
      return null;
    }
    Heading heading = layout.headings().get(index);
    if (role == Role.TIME && layout.firstCells(index).stream().noneMatch(Cells::isValue)) {
      throw file.error(
          "column "
              + Text.quote(heading.text())
              + ": "
              + Text.quote(layout.firstCells(index).get(0))
              + " cannot be read as a time; save it as seconds, or as in 2024-03-04T09:15:00+01:00");
    }
    Unit unit = writtenUnit(role, index);
    if (role == Role.TIME
        && !givenUnits.containsKey(role)
        && unit == Unit.SECOND
        && Epochs.unitOf(layout.firstCells(index)).orElse(unit) != unit) {
      throw unsettled(
          role, heading, "its values make sense only as times since 1970 in a smaller unit");
    }
    // "p_ca gauge" may have its "kPa" from the row of units, or from the user.
    return heading.saysGauge() && heading.unit(role).isEmpty() ? unit.asGauge() : unit;
  }

  private boolean holdsStamps(int index) {
    List<String> cells = layout.firstCells(index);
    return cells.stream().filter(cell -> Stamp.parse(cell) != null).count()
        > cells.stream().filter(DecimalMark::isNumber).count();
  }

  private Unit writtenUnit(Role role, int index) {
    Heading heading = layout.headings().get(index);
    Unit given = givenUnits.get(role);
    if (namesInOwnUnit(role, index)
        || (options.hasOwnUnit(role) && (given != null || heading.unit(role).isPresent()))) {
      return Unit.AS_NAMED;
    }
    if (given != null) {
      if (withUnitRow(index).unit(role).orElse(given) != given) {
        warnings.accept(
            UserOption.UNIT
                + " has "
                + Text.quote(heading.text())
                + " read in "
                + given.symbol()
                + ", against the file's own unit");
      }
      return given;
    }
    String unitCell = layout.units().get(index);
    Optional<Unit> inHeading = heading.unit(role);
    String written = inHeading.isPresent() ? "" : heading.forRole(role).markedUnit();
    if (!NO_UNIT.matcher(unitCell).matches()) {
      written = unitCell;
      if (inHeading.isPresent() && !inHeading.equals(role.unit(unitCell))) {
        throw unsettled(role, heading, "the unit " + Text.quote(unitCell) + " under it disagrees");
      }
    }
    if (!NO_UNIT.matcher(written).matches()) {
      String unknown = "its unit " + Text.quote(written) + " is not one that fleetgov knows for it";
      return role.unit(written).orElseThrow(() -> unsettled(role, heading, unknown));
    }
    return inHeading
        .or(() -> unitInCells(role, index))
        .or(() -> role == Role.TIME && layout.headed() ? epochUnit(index) : customaryUnit(role))
        .orElseThrow(() -> unsettled(role, heading, "it has no unit"));
  }

  /** As in the "0.5 sec" of MATLAB's timetables. */
  private Optional<Unit> unitInCells(Role role, int index) {
    List<String> cells = layout.firstCells(index).stream().filter(Cells::isValue).toList();
    List<Optional<Unit>> units =
        cells.stream()
            .map(cell -> role.unit(cell.substring(Numbers.withoutUnit(cell).length())))
            .distinct()
            .toList();
    return units.size() == 1 ? units.get(0) : Optional.empty();
  }

  private Optional<Unit> epochUnit(int index) {
    Optional<Unit> unit = Epochs.unitOf(layout.firstCells(index));
    unit.ifPresent(
        found ->
            warnings.accept(
                "its time has no unit, and by its size is read as "
                    + found.symbol()
                    + " since 1970"));
    return unit;
  }

  /** The two units that published drive cycles leave out. Readers check that the values fit. */
  private Optional<Unit> customaryUnit(Role role) {
    if (role == Role.GRADE) {
      return Optional.of(Unit.FRACTION);
    }
    return role == Role.TIME && !layout.headed() ? Optional.of(Unit.SECOND) : Optional.empty();
  }

  private BadInputException unsettled(Role role, Heading heading, String why) {
    return file.error(
        "column " + Text.quote(heading.text()) + ": " + why + "; give " + role.unitSetting());
  }

  private IntStream indices() {
    return IntStream.range(0, layout.headings().size());
  }

  private String list(Stream<Integer> indices) {
    return Text.quoteAll(indices.map(i -> layout.headings().get(i).text()).toList());
  }
}

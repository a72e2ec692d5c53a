package io.fleetgov.producers.internal.table;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles which column has a role and in which unit, or says what the user must add. */
final class ColumnFinder {
  private static final int MAX_LISTED = 20;

  /** Nothing, or the dash that stands for a pure number. */
  private static final Pattern NO_UNIT = Pattern.compile("[-()\\[\\] ]*");

  private final TextFile file;
  private final Layout layout;
  private final ReadOptions options;
  private final Map<Role, String> chosen;
  private final Map<Role, Unit> givenUnits;
  private final Set<String> warnings = new LinkedHashSet<>();

  ColumnFinder(TextFile file, Layout layout, ReadOptions options) {
    this.file = file;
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
              + Role.SPEED.unitFlag()
              + ", "
              + Role.POWER.unitFlag()
              + " or "
              + Role.CURRENT.unitFlag());
    } else if (chosen.isEmpty()) {
      throw file.error(
          "it has no headings; if it has one time a row, number its columns from 1, as in"
              + " --column time=1 --column speed=2 --unit speed=km/h");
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
    String flag = "--column " + role.flagName() + "=NAME";
    if (candidates.isEmpty()) {
      throw file.error(
          "no " + role.flagName() + " column among " + headings() + "; name it with " + flag);
    }
    if (candidates.size() > 1) {
      throw file.error(
          "the "
              + role.flagName()
              + " column could be any of "
              + list(candidates.stream())
              + "; choose with "
              + flag
              + " or its number");
    }
    int index = candidates.get(0);
    return new Column(role, index, layout.headings().get(index).text(), unit(role, index));
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Every heading, for a message. */
  String headings() {
    return list(indices().boxed());
  }

  private List<Integer> candidates(Role role) {
    if (chosen.containsKey(role)) {
      return called(chosen.get(role));
    }
    return indices()
        .filter(
            i ->
                namesInOwnUnit(role, i)
                    || (withUnitRow(i).names(role)
                        && Role.COMMON.stream().noneMatch(other -> namesInOwnUnit(other, i))))
        .filter(i -> chosen.values().stream().noneMatch(name -> called(name).contains(i)))
        .boxed()
        .toList();
  }

  /** Such as "demand [rad]", for a plant that is commanded in radians. */
  private boolean namesInOwnUnit(Role role, int index) {
    return options.hasOwnUnit(role)
        && Heading.compact(withUnitRow(index).text())
            .equals(Heading.compact(role.flagName() + options.commandUnit()));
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
    if (role == Role.VEHICLE
        || (role == Role.TIME && Stamps.parse(layout.firstRow().get(index)).isPresent())) {
      return null;
    }
    Heading heading = layout.headings().get(index);
    Unit given = givenUnits.get(role);
    if (namesInOwnUnit(role, index)
        || (options.hasOwnUnit(role) && (given != null || heading.unit(role).isPresent()))) {
      return Unit.AS_NAMED;
    }
    if (given != null) {
      if (withUnitRow(index).unit(role).orElse(given) != given) {
        warnings.add(
            "--unit has "
                + Text.quote(heading.text())
                + " read in "
                + given.symbol()
                + ", against the file's own unit");
      }
      return given;
    }
    String unitCell = layout.units().get(index);
    Optional<Unit> inHeading = heading.unit(role);
    String written = heading.markedUnit();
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
        .or(() -> customaryUnit(role))
        .orElseThrow(() -> unsettled(role, heading, "it has no unit"));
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
        "column " + Text.quote(heading.text()) + ": " + why + "; give " + role.unitFlag());
  }

  private IntStream indices() {
    return IntStream.range(0, layout.headings().size());
  }

  private String list(Stream<Integer> indices) {
    List<String> names = indices.map(i -> Text.quote(layout.headings().get(i).text())).toList();
    return String.join(", ", names.subList(0, Math.min(names.size(), MAX_LISTED)))
        + (names.size() > MAX_LISTED ? " and more" : "");
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Settles which column has a role, or says what the user must add. */
final class ColumnFinder {
  /** VECTO's cycles call their distance {@code <s>}, and their time {@code <t>}. */
  private static final Pattern DISTANCE =
      Pattern.compile(
          "(?i)<s>.*|\\W*(dist|odomet|position|mileage).*|(\\W*[sxd][ _(\\[,]+)?\\W*(k?m|miles?|meters|metres)\\W*|.*[ _(\\[](km|miles?)\\W*");

  private static final Pattern SEGMENT = Pattern.compile("(?i)\\W*duration.*");

  private static final Set<Unit> RARE_UNITS =
      Set.of(Unit.KNOT, Unit.HORSEPOWER, Unit.DEGREE, Unit.MEGAPASCAL);

  private final Recording recording;
  private final ReadOptions options;
  private final UnitFinder units;
  private final Map<Role, String> chosen;
  private final Consumer<String> warnings;
  private final Map<Role, List<Integer>> plainByRole = new HashMap<>();
  private final Map<Role, List<Integer>> qualifiedByRole = new HashMap<>();

  ColumnFinder(Recording recording, ReadOptions options, Consumer<String> warnings) {
    this.recording = recording;
    this.warnings = warnings;
    this.options = options;
    units = new UnitFinder(recording, options, warnings);
    chosen = new HashMap<>(options.columns());
    if (!recording.isHeaded()) {
      assumeTimeThenValue();
    }
  }

  /** With no headings and two columns, the unit that the user gives says what the second is. */
  private void assumeTimeThenValue() {
    List<Role> given = options.units().keySet().stream().filter(role -> role != Role.TIME).toList();
    if (chosen.isEmpty() && recording.headings().size() == 2 && given.size() == 1) {
      chosen.putAll(Map.of(Role.TIME, "1", given.get(0), "2"));
    } else if (chosen.isEmpty() && recording.headings().size() == 2) {
      throw recording.error(
          "it has no headings and so no units; say what its second column is with "
              + Role.SPEED.unitSetting()
              + ", "
              + Role.POWER.unitSetting()
              + " or "
              + Role.CURRENT.unitSetting());
    } else if (recording.isRagged()) {
      throw recording.error(
          "it has no headings, and rows of many lengths; if they are one series, save it as two columns, time and value");
    } else if (chosen.isEmpty()) {
      throw recording.error(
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

  /** A name with a qualifier counts only where a single column has one. */
  boolean has(Role role) {
    return hasPlainly(role) || candidates(role).size() == 1;
  }

  boolean hasSeveral(Role role) {
    return !hasPlainly(role) && candidates(role).size() > 1;
  }

  boolean hasPlainly(Role role) {
    return !plain(role).isEmpty();
  }

  /** Whether just one column has the role, and the file or the user gives its unit. */
  boolean hasWithUnit(Role role) {
    List<Integer> candidates = candidates(role);
    return isChosen(role)
        || (candidates.size() == 1
            && (options.units().containsKey(role)
                || units.stated(role, candidates.get(0)).isPresent()));
  }

  Column require(Role role) {
    List<Integer> candidates =
        role == Role.TIME && !isChosen(role)
            ? recording.mainTimes(candidates(role))
            : candidates(role);
    String setting = UserOption.COLUMN + " " + role.key() + "=NAME";
    if (role == Role.TIME) {
      List<Integer> suspects =
          candidates.isEmpty()
              ? indices().boxed().toList()
              : isChosen(role) ? candidates : List.of();
      refuseIfAny(
          suspects,
          DISTANCE,
          "is a distance; convert it to time, by adding up distance over speed");
      refuseIfAny(
          candidates.isEmpty() ? suspects : List.of(),
          SEGMENT,
          "makes its rows segments; convert them to a trace, by adding up the durations");
    }
    if (candidates.isEmpty()) {
      throw recording.error(
          "no "
              + role.key()
              + " column among "
              + headings(List.of(role))
              + "; name it with "
              + setting);
    } else if (candidates.size() > 1) {
      List<String> texts = candidates.stream().map(this::text).toList();
      throw recording.error(
          "the "
              + role.key()
              + " column could be any of "
              + Text.quoteAll(texts)
              + "; choose with "
              + setting
              + (Set.copyOf(texts).size() == texts.size()
                  ? " or its number"
                  : " or its number, which are "
                      + candidates.stream()
                          .limit(10)
                          .map(i -> Integer.toString(i + 1))
                          .collect(Collectors.joining(", "))));
    }
    int index = candidates.get(0);
    if (!recording.mayHave(role, index)) {
      throw recording.error(
          Text.quote(text(index))
              + " cannot be the "
              + role.key()
              + " of such a file; leave out "
              + setting);
    } else if (!hasPlainly(role)
        && candidates(role).size() == 1
        && QualifiedName.of(units.withUnit(index), role).filter(name -> !name.sure()).isPresent()) {
      warnings.accept(
          Text.quote(text(index))
              + " is taken for the "
              + role.key()
              + ", as no other column fits; if it is not, give "
              + setting);
    }
    return new Column(role, index, text(index), units.settle(role, index));
  }

  /** Every heading, for a message. */
  String headings() {
    return headings(Role.KNOWN);
  }

  /** Only the start of a long list is shown, so that has the rarest of the units that fit. */
  private String headings(List<Role> roles) {
    List<Integer> listed =
        new ArrayList<>(indices().filter(i -> !recording.isHelper(i)).boxed().toList());
    if (listed.size() > Text.MAX_LISTED) {
      Map<Optional<Unit>, List<Integer>> byUnit =
          listed.stream()
              .collect(
                  Collectors.groupingBy(
                      i ->
                          roles.stream()
                              .flatMap(role -> units.withUnit(i).unit(role).stream())
                              .findFirst(),
                      LinkedHashMap::new,
                      Collectors.toList()));
      listed.clear();
      byUnit.entrySet().stream()
          .sorted(
              Comparator.comparingInt(
                  unit -> unit.getKey().isEmpty() ? Integer.MAX_VALUE : unit.getValue().size()))
          .forEach(unit -> listed.addAll(unit.getValue()));
    }
    return Text.quoteAll(listed.stream().map(this::text).toList());
  }

  private void refuseIfAny(List<Integer> columns, Pattern headings, String why) {
    for (int column : columns) {
      if (headings.matcher(units.withUnit(column).text()).matches()) {
        throw recording.error(
            "no time column, and "
                + Text.quote(text(column))
                + " "
                + why
                + ", or name another column of "
                + headings()
                + " with "
                + UserOption.COLUMN
                + " time=NAME");
      }
    }
  }

  private List<Integer> candidates(Role role) {
    return hasPlainly(role)
        ? plain(role)
        : qualifiedByRole.computeIfAbsent(role, key -> qualified(role, free(role)));
  }

  private List<Integer> plain(Role role) {
    return plainByRole.computeIfAbsent(
        role, key -> isChosen(role) ? picked(role) : named(role, free(role)));
  }

  /** A long form's column of values stands for the signal that has the role's name. */
  private List<Integer> picked(Role role) {
    List<Integer> called = called(Objects.requireNonNull(chosen.get(role)));
    List<Integer> signals = called.stream().flatMap(i -> recording.signalsIn(i).stream()).toList();
    return signals.equals(called)
        ? called
        : Stream.of(named(role, signals), qualified(role, signals), signals)
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(signals);
  }

  private List<Integer> free(Role role) {
    List<Integer> taken = chosen.values().stream().flatMap(name -> called(name).stream()).toList();
    return indices().filter(i -> recording.mayHave(role, i) && !taken.contains(i)).boxed().toList();
  }

  private List<Integer> named(Role role, List<Integer> columns) {
    List<Integer> named =
        columns.stream()
            .filter(
                i ->
                    units.namesInOwnUnit(role, i)
                        || (units.withUnit(i).names(role)
                            && !endsInRareUnit(role, i)
                            && Role.COMMON.stream()
                                .noneMatch(other -> units.namesInOwnUnit(other, i))))
            .toList();
    List<Integer> usual =
        named.stream()
            .filter(i -> units.namesInOwnUnit(role, i) || units.withUnit(i).namesAsUsual(role))
            .toList();
    // "V_in" may be a voltage, so a vehicle's rarer names count only over text or whole numbers.
    return usual.isEmpty()
        ? named.stream().filter(i -> role != Role.VEHICLE || !isMeasured(i)).toList()
        : usual;
  }

  /** "power_hp" is often a copy of another column, so it yields as a qualified name does. */
  private boolean endsInRareUnit(Role role, int index) {
    Heading heading = units.withUnit(index);
    return heading.markedUnit().isEmpty()
        && heading.unit(role).filter(RARE_UNITS::contains).isPresent();
  }

  /** Their unit must bear the name out. */
  private List<Integer> qualified(Role role, List<Integer> columns) {
    return columns.stream()
        .filter(i -> !role.units().isEmpty() && isQualified(role, i))
        .filter(i -> role != Role.TIME || recording.firstCells(i).stream().anyMatch(Cells::isValue))
        .filter(
            i ->
                role == Role.TIME
                    || options.units().containsKey(role)
                    || units.stated(role, i).isPresent())
        .toList();
  }

  private boolean isQualified(Role role, int index) {
    Heading heading = units.withUnit(index);
    return heading.names(role)
        ? endsInRareUnit(role, index)
        : QualifiedName.of(heading, role).isPresent()
            && Role.KNOWN.stream().noneMatch(heading::names);
  }

  private boolean isMeasured(int index) {
    return !units.withUnit(index).markedUnit().isEmpty()
        || recording.firstCells(index).stream()
            .anyMatch(
                cell -> DecimalMark.isNumber(cell) && (cell.contains(".") || cell.contains(",")));
  }

  private List<Integer> called(String name) {
    List<Integer> named =
        indices().filter(i -> recording.headings().get(i).isCalled(name)).boxed().toList();
    if (named.isEmpty()) {
      // Its number, or its own name after that of its group.
      named =
          indices()
              .filter(
                  i ->
                      name.equals(Integer.toString(i + 1))
                          || (!DecimalMark.isNumber(name) && text(i).endsWith("." + name)))
              .boxed()
              .toList();
    }
    if (named.isEmpty()) {
      throw recording.error("no column is called " + Text.quote(name) + "; it has " + headings());
    }
    return named;
  }

  private IntStream indices() {
    return IntStream.range(0, recording.headings().size());
  }

  private String text(int index) {
    return recording.headings().get(index).text();
  }
}

package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Settles a column's unit, or says what the user must add. */
final class UnitFinder {
  /** Nothing, or the dash that stands for a pure number. */
  private static final Pattern NO_UNIT = Pattern.compile("[-()\\[\\] ]*");

  /** These say what a time counts from, and its size then shows its unit. */
  private static final Pattern EPOCH =
      Pattern.compile("(?i)\\W*(unix|posix|epoch)[ _]?(time|timestamp|epoch)?\\W*");

  /** Units that are not converted, as they may end a heading such as "power_ps". */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "(?i).*[_ ](ps|cv|[mk][av]|mw|kva|fps|ft_?s|cm_?s|mm_?s|m_?min|mmhg|inhg|atm|torr|hz|rps|rad|slpm|nlpm|lpm|l_?min|cfm|g_?min|g)");

  private final Recording recording;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private final Map<Integer, Heading> withUnits = new HashMap<>();

  UnitFinder(Recording recording, ReadOptions options, Consumer<String> warnings) {
    this.recording = recording;
    this.options = options;
    this.warnings = warnings;
  }

  /** A heading, with the unit that the file gives apart from it. */
  Heading withUnit(int index) {
    return withUnits.computeIfAbsent(
        index,
        key -> {
          Heading heading = recording.headings().get(index);
          String unit = Heading.plain(recording.unitText(index)).replaceAll("[()\\[\\]]", "");
          // "demand_a" over "A" must not become "demand_a [A]", which names nothing.
          boolean bare =
              !NO_UNIT.matcher(unit).matches()
                  && heading.markedUnit().isEmpty()
                  && Role.KNOWN.stream()
                      .noneMatch(role -> heading.names(role) && heading.unit(role).isPresent());
          return bare ? new Heading(heading.text() + " [" + unit + "]") : heading;
        });
  }

  /** The role's unit that the file gives for a column, in any of the usual places. */
  Optional<Unit> stated(Role role, int index) {
    return inHeading(role, withUnit(index))
        .or(
            () ->
                role.unit(Heading.plain(recording.unitText(index)))
                    .filter(unit -> unit != Unit.AS_NAMED))
        .or(() -> Cells.unitOf(recording.firstCells(index), role));
  }

  /** Such as "demand [rad]", for a plant that is commanded in radians. */
  boolean namesInOwnUnit(Role role, int index) {
    return options.hasOwnUnit(role)
        && Heading.compact(withUnit(index).text())
            .equals(Heading.compact(role.key() + options.plant().spec().commandUnit()));
  }

  /** Null for text, and for times that are written as dates or clock readings. */
  @Nullable Unit settle(Role role, int index) {
    if (role.units().isEmpty() || (role == Role.TIME && recording.holdsStamps(index))) {
      return null;
    }
    Heading heading = recording.headings().get(index);
    List<String> cells = recording.firstCells(index);
    if (role == Role.TIME && !cells.isEmpty() && cells.stream().noneMatch(Cells::isValue)) {
      throw error(
          heading,
          Text.quote(cells.get(0))
              + " cannot be read as a time; save it as seconds, or as in 2024-03-04T09:15:00+01:00");
    }
    Unit unit = written(role, index);
    if (role == Role.TIME
        && !options.units().containsKey(role)
        && unit == Unit.SECOND
        && Epochs.unitOf(cells).orElse(unit) != unit) {
      throw unsettled(
          role, heading, "its values make sense only as times since 1970 in a smaller unit");
    }
    // "p_ca gauge" may have its "kPa" from the row of units, or from the user.
    return heading.saysGauge() && heading.unit(role).isEmpty() ? unit.asGauge() : unit;
  }

  private Unit written(Role role, int index) {
    Heading heading = recording.headings().get(index);
    Unit given = options.units().get(role);
    if (namesInOwnUnit(role, index)
        || (options.hasOwnUnit(role) && (given != null || heading.unit(role).isPresent()))) {
      return Unit.AS_NAMED;
    }
    String unitCell = Heading.plain(recording.unitText(index));
    Optional<Unit> inHeading = inHeading(role, heading);
    boolean inCell =
        !NO_UNIT.matcher(unitCell).matches()
            && !(role == Role.TIME && EPOCH.matcher(unitCell).matches());
    String text = inCell ? unitCell : inHeading.isPresent() ? "" : unitLike(heading.forRole(role));
    if (given != null) {
      Optional<Unit> own = text.isEmpty() ? inHeading : role.unit(text);
      if (own.isPresent() ? own.get() != given : !text.isEmpty()) {
        warnings.accept(
            UserOption.UNIT
                + " has "
                + Text.quote(heading.text())
                + " read in "
                + given.symbol()
                + ", against the file's own unit"
                + (own.isPresent() ? "" : " " + Text.quote(text)));
      }
      return given;
    } else if (inCell && inHeading.isPresent() && !inHeading.equals(role.unit(unitCell))) {
      throw unsettled(
          role, heading, "the unit " + Text.quote(unitCell) + " in the row of units disagrees");
    } else if (!text.isEmpty()) {
      return role.unit(text)
          .orElseThrow(
              () ->
                  error(
                      heading,
                      "its unit "
                          + Text.quote(text)
                          + " is not one that fleetgov knows for it; convert the column, or if that only spells one of these, give "
                          + role.unitSetting()));
    }
    return inHeading
        .or(() -> Cells.unitOf(recording.firstCells(index), role))
        .or(() -> role == Role.TIME && recording.isHeaded() ? epochUnit(index) : Optional.empty())
        .or(() -> customary(role, heading))
        .orElseThrow(() -> unsettled(role, heading, "it has no unit"));
  }

  private static Optional<Unit> inHeading(Role role, Heading heading) {
    return heading.unit(role).or(() -> QualifiedName.of(heading, role).map(QualifiedName::unit));
  }

  /** What stands where a unit would, or "". */
  private static String unitLike(Heading heading) {
    Matcher foreign = FOREIGN.matcher(heading.text());
    String marked = heading.markedUnit();
    return !NO_UNIT.matcher(marked).matches()
            && !EPOCH.matcher(marked).matches()
            && !QualifiedName.isHarmless(marked)
        ? marked
        : foreign.matches() ? foreign.group(1) : "";
  }

  private Optional<Unit> epochUnit(int index) {
    Optional<Unit> unit = Epochs.unitOf(recording.firstCells(index));
    unit.ifPresent(
        found ->
            warnings.accept(
                "its time has no unit, and by its size is read as "
                    + found.symbol()
                    + " since 1970"));
    return unit;
  }

  /**
   * Those that published drive cycles, LabVIEW and Simulink leave out. Readers check that the
   * values fit.
   */
  private Optional<Unit> customary(Role role, Heading heading) {
    if (role == Role.GRADE) {
      return Optional.of(Unit.FRACTION);
    }
    boolean inSeconds =
        !recording.isHeaded() || heading.text().equals("X_Value") || heading.text().equals("tout");
    return role == Role.TIME && inSeconds ? Optional.of(Unit.SECOND) : Optional.empty();
  }

  private BadInputException unsettled(Role role, Heading heading, String why) {
    return error(heading, why + "; give " + role.unitSetting());
  }

  private BadInputException error(Heading heading, String message) {
    return recording.error("column " + Text.quote(heading.text()) + ": " + message);
  }
}

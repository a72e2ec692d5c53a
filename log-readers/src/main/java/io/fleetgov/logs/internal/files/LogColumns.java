package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.FormulaGuard;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that a log is read from, and how those that it lacks are made up for. */
final class LogColumns {
  /** For a log with no vehicle column. */
  private static final String DEFAULT_VEHICLE_ID = "vehicle";

  final List<Column> all = new ArrayList<>();
  final StateSource source;
  final boolean hasPrevious;

  /** That of the current which the vehicle applied. */
  final Role applied;

  /** Those whose columns are read, with the noise that the plant states. */
  final List<Sensor> sensors = new ArrayList<>();

  /** Whether they measure every state. */
  final boolean hasWholeState;

  private final Table table;

  /** Beside a whole state, other signals are read only for {@code allSensors}. */
  LogColumns(Table table, boolean allSensors) {
    this.table = table;
    if (!FileKind.hasStates(table)) {
      throw table.error(
          "it is not a telemetry log, as none of "
              + table.describeHeadings()
              + " is a state of the plant; name them with "
              + UserOption.COLUMN
              + ", or give a profile to "
              + UserOption.PROFILE);
    }
    add(table.optional(Role.VEHICLE));
    all.add(table.require(Role.TIME));
    if (!table.isHeaded()
        && table.require(Role.TIME).unit() != null
        && !table.isUnitGiven(Role.TIME)) {
      throw table.error("its time has no unit; give " + UserOption.UNIT + " time=s|ms|min|h");
    }
    Plant plant = table.options().plant();
    Sensors.ofState(plant).list().forEach(state -> addSensor(state, table.optional(roleOf(state))));
    hasWholeState = sensors.size() == plant.spec().stateCount();
    List<Sensor> signals =
        allSensors || !hasWholeState ? PlantTraits.of(plant).signals() : List.of();
    hasPrevious = add(table.optional(Role.PREVIOUS));
    all.add(table.require(Role.DEMAND));
    boolean restsOnCurrent =
        !hasPrevious
            || signals.stream().anyMatch(each -> needsCommand(each) && table.has(roleOf(each)));
    // A column called just "current" is insisted on only where something rests on it.
    applied =
        !add(table.optional(Role.COMMAND))
                && (restsOnCurrent || !signals.isEmpty())
                && add(restsOnCurrent ? table.optional(Role.CURRENT) : table.ifClear(Role.CURRENT))
            ? Role.CURRENT
            : Role.COMMAND;
    if (!hasPrevious && !has(applied)) {
      throw table.error(
          "no previous current among "
              + table.describeHeadings()
              + ", nor an applied one to take it from; name one with "
              + UserOption.COLUMN
              + " previous=NAME or "
              + UserOption.COLUMN
              + " command=NAME");
    }
    boolean labelled = add(table.ifClear(Role.LABEL));
    signals.stream().filter(each -> has(applied) || !needsCommand(each)).forEach(this::addSignal);
    requireEnough(plant);
    if (hasWholeState) {
      source = labelled ? notedSource() : StateSource.LOGGED;
    } else {
      boolean lacksOne =
          sensors.stream().filter(Sensor::isState).count() == plant.spec().stateCount() - 1;
      boolean lacksOnlyTheControllers = lacksOne && unmeasured().get(0).noise() == 0;
      source =
          lacksOnlyTheControllers && sensors.stream().anyMatch(LogColumns::needsCommand)
              ? StateSource.RECOVERED
              : StateSource.ESTIMATED;
    }
  }

  Role roleOf(Sensor sensor) {
    return table.options().roleOf(sensor);
  }

  /** One that the others can do without is not worth a refusal. */
  private void addSignal(Sensor signal) {
    boolean wanted =
        needsCommand(signal) || Sensors.lacking(table.options().plant(), sensors).isPresent();
    addSensor(signal, wanted ? table.optional(roleOf(signal)) : table.ifClear(roleOf(signal)));
  }

  private void addSensor(Sensor sensor, Optional<Column> column) {
    if (add(column)) {
      sensors.add(sensor);
    }
  }

  private static boolean needsCommand(Sensor sensor) {
    Sensor.Signal signal = sensor.signal();
    return signal != null && signal.needsCommand();
  }

  private void requireEnough(Plant plant) {
    Optional<String> lacking = Sensors.lacking(plant, sensors);
    if (lacking.isPresent()) {
      throw table.error(
          Text.format(
              "its sensors %s cannot show the constraints, and it also needs %s; if one of %s is that, name it with %s ROLE=NAME",
              sensors.stream().map(Sensor::role).toList(),
              lacking.get(),
              table.describeHeadings(),
              UserOption.COLUMN));
    }
  }

  private List<Sensor> unmeasured() {
    return Sensors.ofState(table.options().plant()).list().stream()
        .filter(state -> !sensors.contains(state))
        .toList();
  }

  boolean has(Role role) {
    return all.stream().anyMatch(column -> column.role() == role);
  }

  String vehicleOf(Row row) {
    if (all.get(0).role() != Role.VEHICLE) {
      return DEFAULT_VEHICLE_ID;
    }
    // A log with labels is one that fleetgov wrote, and so guarded.
    return row.vehicleId().startsWith("'") && has(Role.LABEL)
        ? FormulaGuard.remove(row.vehicleId())
        : row.vehicleId();
  }

  /** What the user should know of the values that are not the log's own. */
  List<String> describe(StateSource source, boolean isLabelled) {
    List<String> notes = new ArrayList<>();
    table.doubtOfVehicles(all).ifPresent(notes::add);
    if (!hasPrevious) {
      notes.add(
          "it has no previous current, so that is the row before's "
              + Text.quote(table.require(applied).heading()));
    }
    if (isLabelled && !hasWholeState) {
      notes.add(
          Text.format(
              "it has no %s, so its state is %s from %s, and its labels rest on that",
              unmeasured().stream().map(Sensor::role).collect(Collectors.joining(" and no ")),
              source.word(),
              sensors.stream().map(Sensor::role).collect(Collectors.joining(", "))));
    } else if (hasWholeState && source != StateSource.LOGGED) {
      // A log that fleetgov wrote has every state, but keeps the mark of where it came from.
      notes.add(
          "its state was " + source.word() + " from other sensors, and its labels rest on that");
    }
    return notes;
  }

  /** What {@code evaluate} or an export wrote keeps its mark, for all rows if any has it. */
  private StateSource notedSource() {
    if (table.mentions(Role.TRIP, TripMarks.ESTIMATED)) {
      return StateSource.ESTIMATED;
    }
    return Stream.of(StateSource.ESTIMATED, StateSource.RECOVERED)
        .filter(mark -> table.mentions(Role.STATE_SOURCE, mark.word()))
        .findFirst()
        .orElse(StateSource.LOGGED);
  }

  private boolean add(Optional<Column> column) {
    column.ifPresent(all::add);
    return column.isPresent();
  }
}

package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.table.Column;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.FormulaGuard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

  private final Table table;

  LogColumns(Table table) {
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
    for (Role state : table.options().states()) {
      add(state == Role.INTEGRATOR ? table.optional(state) : Optional.of(table.require(state)));
    }
    hasPrevious = add(table.optional(Role.PREVIOUS));
    all.add(table.require(Role.DEMAND));
    boolean hasVoltage = lacksIntegrator() && table.has(Role.V_CM);
    // A column called just "current" is asked for only where something rests on it.
    applied =
        !add(table.optional(Role.COMMAND))
                && (!hasPrevious || hasVoltage)
                && add(table.optional(Role.CURRENT))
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
    if (lacksIntegrator()) {
      source =
          hasVoltage && has(applied) && add(table.optional(Role.V_CM))
              ? StateSource.RECOVERED
              : StateSource.ESTIMATED;
    } else {
      source = labelled ? notedSource() : StateSource.LOGGED;
    }
  }

  boolean has(Role role) {
    return all.stream().anyMatch(column -> column.role() == role);
  }

  boolean lacksIntegrator() {
    return table.options().states().contains(Role.INTEGRATOR) && !has(Role.INTEGRATOR);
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
  List<String> describe() {
    List<String> notes = new ArrayList<>();
    List<String> likeIds = has(Role.VEHICLE) ? List.of() : table.headingsLikeIds(all);
    if (!likeIds.isEmpty()) {
      notes.add(
          "it is read as one vehicle's; if "
              + Text.quoteAll(likeIds)
              + " tells vehicles apart, give "
              + UserOption.COLUMN
              + " vehicle=NAME");
    }
    if (!hasPrevious) {
      notes.add(
          "it has no previous current, so that is the row before's "
              + Text.quote(table.require(applied).heading()));
    }
    if (source == StateSource.RECOVERED) {
      notes.add(
          "its integrator is recovered from the motor's voltage, with the plant's controller gains");
    } else if (source == StateSource.ESTIMATED) {
      notes.add(
          "its integrator is estimated from the compressor's speed, so its labels are estimates too");
    }
    return notes;
  }

  /** What {@code evaluate} or an export wrote keeps its mark, for all rows if any has it. */
  private StateSource notedSource() {
    if (table.mentions(Role.TRIP, StateSource.ESTIMATED_TRIP)) {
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

package io.fleetgov.logs.internal.files;

import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.traits.MissingState;
import io.fleetgov.core.internal.traits.PlantTraits;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that a log is read from, and how those that it lacks are made up for. */
final class LogColumns {
  /** For a log with no vehicle column. */
  private static final String DEFAULT_VEHICLE_ID = "vehicle";

  final List<Column> all = new ArrayList<>();
  final StateSource source;
  final boolean hasPrevious;

  /** That of the current which the vehicle applied. */
  final Role applied;

  /** The state that the log lacks and the plant makes up for, if there is one. */
  final @Nullable MissingState missing;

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
    missing = addStates();
    hasPrevious = add(table.optional(Role.PREVIOUS));
    all.add(table.require(Role.DEMAND));
    boolean hasSignal = missing != null && table.has(Role.known(missing.signalRole()));
    // A column called just "current" is asked for only where something rests on it.
    applied =
        !add(table.optional(Role.COMMAND))
                && (!hasPrevious || hasSignal)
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
    if (missing != null) {
      source =
          hasSignal && has(applied) && add(table.optional(Role.known(missing.signalRole())))
              ? StateSource.RECOVERED
              : StateSource.ESTIMATED;
    } else {
      source = labelled ? notedSource() : StateSource.LOGGED;
    }
  }

  /** Returns the state that is missing. Only the plant's own choice may be. */
  private @Nullable MissingState addStates() {
    MissingState dispensable = PlantTraits.of(table.options().plant()).missingState().orElse(null);
    List<Role> states = table.options().states();
    boolean lacked = false;
    for (int i = 0; i < states.size(); i++) {
      if (dispensable != null && i == dispensable.index()) {
        lacked = !add(table.optional(states.get(i)));
      } else {
        all.add(table.require(states.get(i)));
      }
    }
    return lacked ? dispensable : null;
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
    // A log that fleetgov wrote has every state, but keeps the mark of where one came from.
    if (source != StateSource.LOGGED) {
      PlantTraits.of(table.options().plant())
          .missingState()
          .map(
              state ->
                  source == StateSource.RECOVERED ? state.recoveredNote() : state.estimatedNote())
          .ifPresent(notes::add);
    }
    return notes;
  }

  /** What {@code evaluate} or an export wrote keeps its mark, for all rows if any has it. */
  private StateSource notedSource() {
    if (table.mentions(Role.TRIP, TripMarks.ESTIMATED_STATE)) {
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

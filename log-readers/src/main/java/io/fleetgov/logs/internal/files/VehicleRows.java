package io.fleetgov.logs.internal.files;

import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes samples of one vehicle's rows, taken in the log's order. */
final class VehicleRows {

  private final LogColumns columns;
  private final List<Role> states;
  private final Cadence.Track track;
  private final @Nullable StateFiller filler;
  private double[] lastValues = {};
  private double lastAppliedA = Double.NaN;
  private double lastAppliedS = Double.NaN;

  VehicleRows(LogColumns columns, ReadOptions options, Cadence.Track track) {
    this.columns = columns;
    this.track = track;
    states = options.states();
    filler =
        columns.missing == null
            ? null
            : new StateFiller(columns.missing, columns, options.plant().spec());
  }

  LogSample take(Row row, String vehicleId) {
    double timeS = row.value(Role.TIME);
    double appliedA = row.value(columns.applied);
    boolean repeat = row.problem() == null && Arrays.equals(row.values(), lastValues);
    lastValues = row.problem() == null ? row.values() : lastValues;
    // A bad row is no gap, and its current still goes before the next row's.
    if (!repeat && !Double.isNaN(timeS)) {
      track.take(row.line(), timeS);
    }
    double previousA =
        columns.hasPrevious ? row.value(Role.PREVIOUS) : currentBefore(timeS, appliedA);
    double[] state = new double[states.size()];
    Arrays.setAll(state, i -> row.value(states.get(i)));
    if (filler != null && row.problem() == null && !repeat) {
      filler.fill(row, state, previousA);
    }
    return new LogSample(
        row.line(),
        vehicleId,
        timeS,
        state,
        previousA,
        row.value(Role.DEMAND),
        appliedA,
        row.value(Role.LABEL),
        row.problem(),
        repeat);
  }

  /** A row with none before it, in the file and in time, has its own. */
  private double currentBefore(double timeS, double appliedA) {
    double stepS = timeS - lastAppliedS;
    double previousA = stepS >= 0 && stepS <= LogSample.PARKED_S ? lastAppliedA : appliedA;
    if (!Double.isNaN(appliedA) && !Double.isNaN(timeS)) {
      lastAppliedA = appliedA;
      lastAppliedS = timeS;
    }
    return previousA;
  }
}

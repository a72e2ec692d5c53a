package io.fleetgov.logs.internal.files;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.IntegratorObserver;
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
  private final PlantSpec plant;
  private final Cadence.Track track;
  private final @Nullable IntegratorObserver integrator;
  private double[] lastValues = {};
  private double lastAppliedA = Double.NaN;
  private double lastAppliedS = Double.NaN;

  /** {@code integrator} is null for a log that has its own. */
  VehicleRows(
      LogColumns columns,
      ReadOptions options,
      Cadence.Track track,
      @Nullable IntegratorObserver integrator) {
    this.columns = columns;
    this.track = track;
    this.integrator = integrator;
    states = options.states();
    plant = options.plant().spec();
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
    if (integrator != null && row.problem() == null && !repeat) {
      fillIntegrator(integrator, row, state, previousA);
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

  private void fillIntegrator(
      IntegratorObserver observer, Row row, double[] state, double previousA) {
    state[AirPathDynamics.INTEGRATOR] = 0;
    // Outside the envelope the map means nothing, and the sample is not evaluated whatever its z.
    if (plant.outsideEnvelope(state, previousA).isEmpty()) {
      double z =
          columns.source == StateSource.RECOVERED
              ? observer.recover(state, row.value(columns.applied), row.value(Role.V_CM))
              : observer.estimate(row.value(Role.TIME), state, previousA);
      // Where the map overflows, a value that is out of range but can still be sent.
      state[AirPathDynamics.INTEGRATOR] = Double.isFinite(z) ? z : Double.MAX_VALUE;
    }
  }
}

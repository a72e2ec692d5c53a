package io.fleetgov.logs.internal.files;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.Estimate;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.traits.Sensor;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes samples of one vehicle's rows, taken in the log's order. */
final class VehicleRows {

  private final LogColumns columns;
  private final PlantSpec plant;
  private final Sensors sensors;
  private final List<Role> roles;
  private final Cadence.Track track;
  private final @Nullable Estimator estimator;
  private double[] lastValues = {};
  private double lastAppliedA = Double.NaN;
  private double lastAppliedS = Double.NaN;

  VehicleRows(
      LogColumns columns,
      PlantSpec plant,
      Sensors sensors,
      @Nullable Estimator estimator,
      Cadence.Track track) {
    this.columns = columns;
    this.plant = plant;
    this.sensors = sensors;
    this.estimator = estimator;
    this.track = track;
    roles = sensors.list().stream().map(columns::roleOf).toList();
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
    double[] readings = new double[roles.size()];
    Arrays.setAll(readings, i -> row.value(roles.get(i)));
    double[] state = new double[plant.stateCount()];
    Arrays.setAll(state, i -> plant.states().get(i).envelope().at(0.5));
    sensors.overwrite(state, readings);
    String problem = row.problem() != null ? row.problem() : wildSignal(readings, state, previousA);
    Estimate estimate = null;
    if (estimator != null && problem == null && !repeat) {
      estimator.update(timeS, readings, previousA, appliedA);
      estimate =
          new Estimate(
              estimator, plant, plant.commandEnvelope().contains(appliedA) ? appliedA : previousA);
      state = columns.hasWholeState ? state : estimate.stateOf(plant);
    }
    return new LogSample(
        row.line(),
        vehicleId,
        timeS,
        readings,
        state,
        estimate,
        previousA,
        row.value(Role.DEMAND),
        appliedA,
        row.value(Role.LABEL),
        problem,
        repeat);
  }

  /** A wild state puts its sample outside the envelope, and a signal has no place there. */
  private @Nullable String wildSignal(double[] readings, double[] state, double previousA) {
    for (int i = 0; i < readings.length; i++) {
      Sensor sensor = sensors.get(i);
      if (!sensor.range().contains(readings[i])
          && plant.outsideEnvelope(state, previousA).isEmpty()) {
        return Text.format(
            "%s is %.6g, outside %.3g to %.3g",
            sensor.name(), readings[i], sensor.range().min(), sensor.range().max());
      }
    }
    return null;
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

package io.fleetgov.app.internal.offline;

import io.fleetgov.core.internal.robust.Estimate;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.Relay;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.logs.internal.files.LogSample;
import io.fleetgov.logs.internal.files.StateSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Chooses what turns each of a log's rows into a sample, so that no row is filtered twice. */
final class LogObservers {
  private final StateEstimation estimation;
  private final Map<String, Observer> byVehicle = new HashMap<>();
  private final Set<String> vehicles = new HashSet<>();
  private boolean holdsEstimates;

  LogObservers(StateEstimation estimation) {
    this.estimation = estimation;
  }

  void begin(StateSource source) {
    holdsEstimates = source == StateSource.ESTIMATED;
  }

  Observer of(LogSample row) {
    vehicles.add(row.vehicleId());
    Estimate estimate = row.estimate();
    return estimate != null
        ? estimate
        : byVehicle.computeIfAbsent(
            row.vehicleId(),
            id -> holdsEstimates ? new Relay(estimation) : estimation.newObserver());
  }

  int vehicles() {
    return vehicles.size();
  }
}

package io.fleetgov.producers.internal.files;

import io.fleetgov.producers.internal.table.Role;
import io.fleetgov.producers.internal.table.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a telemetry log.
 *
 * @param repeat whether it is a copy of the vehicle's row before
 */
public record LogSample(
    Row row, List<Role> states, String vehicleId, @Nullable String problem, boolean repeat) {
  public boolean isUsable() {
    return problem == null && !repeat;
  }

  public double timeS() {
    return row.value(Role.TIME);
  }

  public double[] state() {
    double[] state = new double[states.size()];
    for (int i = 0; i < state.length; i++) {
      state[i] = row.value(states.get(i));
    }
    return state;
  }

  public double previousA() {
    return row.value(Role.PREVIOUS);
  }

  public double demandA() {
    return row.value(Role.DEMAND);
  }

  /** NaN if the log does not have it. */
  public double appliedA() {
    return row.value(Role.COMMAND);
  }
}

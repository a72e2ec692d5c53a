package io.fleetgov.logs.internal.files;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.traits.MissingState;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;

/** Fills in the state that a log lacks, for one vehicle's rows in the log's order. */
final class StateFiller {
  private final int index;
  private final Role signal;
  private final MissingState.Reconstruction reconstruction;
  private final LogColumns columns;
  private final PlantSpec plant;

  StateFiller(MissingState missing, LogColumns columns, PlantSpec plant) {
    this.columns = columns;
    this.plant = plant;
    index = missing.index();
    signal = Role.known(missing.signalRole());
    reconstruction = missing.reconstructions().get();
  }

  void fill(Row row, double[] state, double previousA) {
    state[index] = 0;
    // Outside the envelope the equations mean nothing, and the sample is not evaluated anyway.
    if (plant.outsideEnvelope(state, previousA).isEmpty()) {
      double value =
          columns.source == StateSource.RECOVERED
              ? reconstruction.recover(state, row.value(columns.applied), row.value(signal))
              : reconstruction.estimate(row.value(Role.TIME), state, previousA);
      // Where the equations overflow, a value that is out of range but can still be sent.
      state[index] = Double.isFinite(value) ? value : Double.MAX_VALUE;
    }
  }
}

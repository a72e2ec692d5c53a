package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.logs.internal.files.TelemetryLog;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import picocli.CommandLine.Option;

/** The flag that puts an estimator and margins in front of the governors. */
final class RobustOptions {
  @Option(
      names = "--robust",
      description = "Govern on an estimate of the state, and keep margins from the limits.")
  boolean robust;

  TelemetryLog read(Table log) {
    return new TelemetryLog(log, robust ? TelemetryLog.Use.ROBUST : TelemetryLog.Use.STATES);
  }

  StateEstimation estimation(Plant plant) {
    try {
      return new StateEstimation(plant, robust);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--robust: " + e.getMessage(), e);
    }
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.Sensors;

/** What a log's vehicle did to its constraints, as far as the estimator can tell, row by row. */
public final class EstimatedDrive {
  private final LoggedDrive drive;
  private final Estimator estimator;
  private final Dynamics dynamics;

  private final double[] readings;
  private final double[] state;
  private final double[] values;
  private final double[] deviations;
  private int row = -1;

  public EstimatedDrive(LoggedDrive drive, Plant plant, Sensors sensors) {
    this.drive = drive;
    estimator = new Estimator(plant, sensors);
    dynamics = plant.newDynamics();

    readings = new double[sensors.size()];
    state = new double[plant.spec().stateCount()];
    values = new double[plant.spec().constraintCount()];
    deviations = new double[values.length];
  }

  /** Moves to the next row, or returns false at the end. */
  public boolean advance() {
    if (++row >= drive.rows()) {
      return false;
    }
    drive.copyReadings(row, readings);
    estimator.update(drive.timeS(row), readings, drive.previous(row), drive.applied(row));
    System.arraycopy(estimator.state(), 0, state, 0, state.length);
    dynamics.constraints(state, drive.command(row), values);
    estimator.deviations(drive.command(row), deviations);
    return true;
  }

  /** Whether the estimator took the row for a spike, or had nothing before it to go on. */
  public boolean isUnfiltered() {
    return estimator.hasJustStarted();
  }

  public int row() {
    return row;
  }

  /** This and the next two are its own arrays, which the next row overwrites. */
  public double[] state() {
    return state;
  }

  public double[] constraints() {
    return values;
  }

  /** The constraints' standard deviations. */
  public double[] deviations() {
    return deviations;
  }
}

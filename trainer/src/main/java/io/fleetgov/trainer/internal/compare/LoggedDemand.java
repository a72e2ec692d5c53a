package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.profile.DemandProfile;

/**
 * A drive's demand at each of the plant's steps. It starts from the command that the vehicle had.
 * Between rows it is interpolated, as a held demand would be a staircase that no vehicle was asked
 * for. It is for one thread, whose times never go back.
 */
final class LoggedDemand implements DemandProfile {
  private final LoggedDrive drive;
  private final double stepS;
  private int row;

  LoggedDemand(LoggedDrive drive, double stepS) {
    this.drive = drive;
    this.stepS = stepS;
  }

  /** The plant's step that is nearest to a row. */
  long stepOf(int anyRow) {
    return Math.round(drive.elapsedS(anyRow) / stepS);
  }

  @Override
  public double durationS() {
    return (stepOf(drive.rows() - 1) + 1) * stepS;
  }

  @Override
  public double demandAt(double timeS) {
    long step = Math.round(timeS / stepS);
    if (step == 0) {
      return drive.command(0);
    }
    while (row + 1 < drive.rows() && stepOf(row + 1) <= step) {
      row++;
    }
    long since = step - stepOf(row);
    if (since == 0 || row + 1 == drive.rows()) {
      return drive.demand(row);
    }
    double change = drive.demand(row + 1) - drive.demand(row);
    return drive.demand(row) + change * since / (stepOf(row + 1) - stepOf(row));
  }
}

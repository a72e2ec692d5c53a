package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.internal.robust.Interlude;
import io.fleetgov.core.internal.textbook.RungeKutta;

/** A plant's equations under the commands that a log's vehicle applied, blind to its sensors. */
public final class OpenLoop {
  /** A drive seldom begins at rest, so the equations need this many steps to forget their start. */
  private static final int RUN_IN_STEPS = 300;

  private final LoggedDrive drive;
  private final RungeKutta integrator;
  private final Interlude interlude;
  private final double[] state;
  private int row;

  /** {@code resting} is the steady state at the drive's first previous command. */
  public OpenLoop(LoggedDrive drive, Dynamics dynamics, double stepS, double[] resting) {
    this.drive = drive;
    integrator = new RungeKutta(resting.length, stepS, dynamics::rates);
    interlude = new Interlude(stepS);
    state = resting.clone();
  }

  /** Whether a row is late enough in its drive to be compared with the equations. */
  public static boolean hasRunIn(LoggedDrive drive, int row, double stepS) {
    return drive.elapsedS(row) >= RUN_IN_STEPS * stepS;
  }

  /** The state at a row no earlier than the last. It is the loop's own array. */
  public double[] stateAt(int wanted) {
    while (row < wanted) {
      drive.span(++row, interlude);
      for (int step = 0; step < interlude.steps(); step++) {
        integrator.step(state, interlude.command(step), interlude.stepS());
      }
    }
    return state;
  }
}

package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Arrays;

/** How badly the constraints are broken over the horizon, with one command held. */
final class Outlook {
  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final int[] ranking;
  private final double[] state;
  private final double[] values;

  // Of each constraint's excess over its limit, max(y, 0).
  private final double[] peaks;
  private final double[] sums;

  private int steps;

  Outlook(Plant governed, int[] ranking) {
    spec = governed.spec();
    dynamics = governed.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    this.ranking = ranking;
    state = new double[spec.stateCount()];
    values = new double[spec.constraintCount()];
    peaks = new double[spec.constraintCount()];
    sums = new double[spec.constraintCount()];
  }

  /** Predicts up to so many steps, or until the equations diverge. */
  void predict(double[] start, double command, int maxSteps) {
    System.arraycopy(start, 0, state, 0, state.length);
    Arrays.fill(peaks, 0);
    Arrays.fill(sums, 0);
    for (steps = 0; steps < maxSteps; steps++) {
      dynamics.constraints(state, command, values);
      for (double value : values) {
        if (!Double.isFinite(value)) {
          return;
        }
      }
      for (int i = 0; i < values.length; i++) {
        peaks[i] = Math.max(peaks[i], values[i]);
        sums[i] += Math.max(0, values[i]);
      }
      integrator.step(state, command);
    }
  }

  /** How many steps the prediction has. */
  int steps() {
    return steps;
  }

  /** The most important constraint that is more than grazed, or {@link ViolationCheck#NONE}. */
  int violated() {
    for (int constraint : ranking) {
      if (peaks[constraint] > ViolationCheck.grazeOf(spec.constraints().get(constraint))) {
        return constraint;
      }
    }
    return ViolationCheck.NONE;
  }

  /**
   * The most important constraint on which the two differ decides. Its peak comes first, and then
   * its sum, since no command can lower a peak that lies in the present state.
   */
  boolean isBetterThan(Outlook other) {
    if (steps < other.steps) {
      return false;
    }
    for (int i : ranking) {
      double tolerance = spec.constraints().get(i).tolerance();
      if (Math.abs(peaks[i] - other.peaks[i]) > tolerance) {
        return peaks[i] < other.peaks[i];
      } else if (Math.abs(sums[i] - other.sums[i]) > tolerance) {
        return sums[i] < other.sums[i];
      }
    }
    return false;
  }
}

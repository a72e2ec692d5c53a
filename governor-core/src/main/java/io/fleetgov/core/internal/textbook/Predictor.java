package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import java.util.Arrays;

/** Predicts a plant over its horizon with a command held. */
public final class Predictor {
  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double[] state;
  private final double[] sensitivity;
  private final double[] values;
  private int predictions;

  public Predictor(Plant plant) {
    spec = plant.spec();
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    state = new double[spec.stateCount()];
    sensitivity = new double[spec.stateCount()];
    values = new double[spec.constraintCount()];
  }

  /**
   * Whether the state and the command lie in the admissible set of eq. 4: {@code y(j) <= 0} for
   * {@code j = 0..j*}, and the steady margin is kept. Stops at a breach.
   */
  public boolean isAdmissible(double[] start, double command) {
    return isAdmissibleUpTo(spec.horizonSteps(), start, command);
  }

  /** The same for the first steps alone, for a caller that has cleared the others. */
  public boolean isAdmissibleUpTo(int lastStep, double[] start, double command) {
    begin(start);
    if (!keepsSteadyMargin(command)) {
      return false;
    }
    for (int step = 0; step <= lastStep; step++) {
      if (step > 0) {
        integrator.step(state, command);
      }
      dynamics.constraints(state, command, values);
      for (double value : values) {
        if (!(value <= 0 && Double.isFinite(value))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Predicts the whole horizon (eq. 8) with its sensitivities (eqs. 11 and 12).
   *
   * <pre>{@code
   * x(j+1)   = f(x(j), v)                x(0) = start
   * y(j)     = h(x(j), v)
   * S_x(j+1) = df/dx S_x(j) + df/dv      S_x(0) = 0
   * S_y(j)   = dh/dx S_x(j) + dh/dv
   * }</pre>
   */
  public void linearise(double[] start, double command, Linearisation result) {
    begin(start);
    Arrays.fill(sensitivity, 0);
    Arrays.fill(result.peaks, Double.NEGATIVE_INFINITY);
    result.command = command;
    result.finite = true;
    result.admissible = keepsSteadyMargin(command);
    for (int step = 0; step <= spec.horizonSteps(); step++) {
      if (step > 0) {
        integrator.step(dynamics, state, sensitivity, command);
      }
      double[] y = result.values[step];
      double[] slopes = result.slopes[step];
      dynamics.constraints(state, command, y);
      dynamics.constraintSlopes(state, sensitivity, command, slopes);
      for (int i = 0; i < y.length; i++) {
        if (!Double.isFinite(y[i]) || !Double.isFinite(slopes[i])) {
          Arrays.fill(result.peaks, Double.POSITIVE_INFINITY);
          result.finite = false;
          result.admissible = false;
          return;
        }
        result.peaks[i] = Math.max(result.peaks[i], y[i]);
        result.admissible &= y[i] <= 0;
      }
    }
  }

  /** Whether every constraint has {@code y_steady(v) <= -epsilon} (eq. 4). */
  public boolean keepsSteadyMargin(double command) {
    dynamics.steadyConstraints(command, values);
    for (int i = 0; i < values.length; i++) {
      if (!(values[i] <= -spec.constraints().get(i).steadyMargin())) {
        return false;
      }
    }
    return true;
  }

  /** Returns the predictions begun since the last call. */
  int takePredictionCount() {
    int count = predictions;
    predictions = 0;
    return count;
  }

  private void begin(double[] start) {
    System.arraycopy(start, 0, state, 0, state.length);
    predictions++;
  }
}

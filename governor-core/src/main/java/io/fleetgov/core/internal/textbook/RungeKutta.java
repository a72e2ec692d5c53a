package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.PlantSpec;

/**
 * One classical Runge-Kutta step with the command held: the discrete plant {@code x(t+1) = f(x(t),
 * v(t))} of eq. 1.
 */
public final class RungeKutta {
  /** Where in the step each stage evaluates the rates. */
  private static final double[] NODES = {0, 0.5, 0.5, 1};

  /** Writes {@code f(x, v)}. */
  public interface Rates {
    void at(double[] state, double command, double[] rates);
  }

  private final Rates rates;
  private final double stepS;
  private final double[] stageState;
  private final double[] stageSensitivity;
  private final double[][] stateRates;
  private final double[][] sensitivityRates;

  public RungeKutta(PlantSpec plant, Dynamics dynamics) {
    this(plant.stateCount(), plant.stepS(), dynamics::rates);
  }

  public RungeKutta(int states, double stepS, Rates rates) {
    this.rates = rates;
    this.stepS = stepS;
    stageState = new double[states];
    stageSensitivity = new double[states];
    stateRates = new double[NODES.length][states];
    sensitivityRates = new double[NODES.length][states];
  }

  /** Advances the state in place. */
  public void step(double[] state, double command) {
    step(state, command, stepS);
  }

  /** The same by another time, which should be no longer than its own step. */
  public void step(double[] state, double command, double byS) {
    for (int stage = 0; stage < NODES.length; stage++) {
      rates.at(atStage(stage, state, stateRates, stageState, byS), command, stateRates[stage]);
    }
    combine(state, stateRates, byS);
  }

  /**
   * Advances state and sensitivity in place, the latter by eq. 12. The state gets the same bits as
   * without the sensitivity, so a command confirmed on a limit stays on the right side of it.
   */
  public void step(Dynamics dynamics, double[] state, double[] sensitivity, double command) {
    for (int stage = 0; stage < NODES.length; stage++) {
      double[] x = atStage(stage, state, stateRates, stageState, stepS);
      double[] s = atStage(stage, sensitivity, sensitivityRates, stageSensitivity, stepS);
      dynamics.rates(x, command, stateRates[stage]);
      dynamics.sensitivityRates(x, s, command, sensitivityRates[stage]);
    }
    combine(state, stateRates, stepS);
    combine(sensitivity, sensitivityRates, stepS);
  }

  private static double[] atStage(
      int stage, double[] start, double[][] k, double[] scratch, double stepS) {
    if (stage == 0) {
      return start;
    }
    for (int i = 0; i < start.length; i++) {
      scratch[i] = start[i] + NODES[stage] * stepS * k[stage - 1][i];
    }
    return scratch;
  }

  private static void combine(double[] values, double[][] k, double stepS) {
    for (int i = 0; i < values.length; i++) {
      values[i] += stepS / 6 * (k[0][i] + 2 * k[1][i] + 2 * k[2][i] + k[3][i]);
    }
  }
}

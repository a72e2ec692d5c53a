package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.traits.MissingState;

/** Finds one vehicle's integrator {@code z} where a log does not have it. */
final class IntegratorObserver implements MissingState.Reconstruction {
  /** Longer would average out more noise, but let an error of the map's flow add up for longer. */
  private static final double MEMORY_S = 1;

  /** After a longer step, the speed's change says nothing of its present rate. */
  private static final double MAX_STEP_S = 0.5;

  private final AirPathConstants c;
  private final AirPathDynamics dynamics;
  private final double plantStepS;
  private final double[] last = new double[4];
  private double lastTimeS = Double.NaN;
  private double lastPreviousA;
  private long steps;

  IntegratorObserver(AirPathConstants constants, double plantStepS) {
    this.plantStepS = plantStepS;
    c = constants;
    dynamics = new AirPathDynamics(constants);
  }

  /**
   * Exact, from {@code v_cm = g1 v + g2 + kp e + ki z} (eq. 26). The state's own z plays no part.
   */
  @Override
  public double recover(double[] state, double appliedA, double motorV) {
    double error = ratesAtZero(state, appliedA)[AirPathDynamics.INTEGRATOR];
    return (motorV - c.g1 * appliedA - c.g2 - c.kp * error) / c.ki;
  }

  /**
   * Integrates {@code z' = e}, and draws z towards the value that explains the compressor's
   * acceleration. With no sample just before, it takes that acceleration to be 0.
   */
  @Override
  public double estimate(double timeS, double[] state, double previousA) {
    double stepS = timeS - lastTimeS;
    if (stepS <= 0 && stepS > -MAX_STEP_S) {
      return last[AirPathDynamics.INTEGRATOR];
    }
    double[] now = ratesAtZero(state, previousA);
    // omega' = omega'(z = 0) + c10 ki z
    double gain = c.c10 * c.ki;
    double z = -now[AirPathDynamics.OMEGA] / gain;
    if (stepS > 0 && stepS <= MAX_STEP_S) {
      // Over one of the plant's steps the current was held. Over several it went from one to the
      // other.
      double[] before = ratesAtZero(last, stepS < 1.5 * plantStepS ? previousA : lastPreviousA);
      double growth =
          stepS * (before[AirPathDynamics.INTEGRATOR] + now[AirPathDynamics.INTEGRATOR]) / 2;
      double unexplained =
          (state[AirPathDynamics.OMEGA] - last[AirPathDynamics.OMEGA]) / stepS
              - (before[AirPathDynamics.OMEGA] + now[AirPathDynamics.OMEGA]) / 2;
      double integrated = last[AirPathDynamics.INTEGRATOR] + growth;
      double weight = Math.max(1.0 / ++steps, stepS / MEMORY_S);
      z = integrated + weight * (unexplained / gain + growth / 2 - integrated);
    } else {
      steps = 0;
    }
    System.arraycopy(state, 0, last, 0, last.length);
    last[AirPathDynamics.INTEGRATOR] = z;
    lastPreviousA = previousA;
    lastTimeS = Double.isFinite(z) ? timeS : Double.NaN;
    return z;
  }

  private double[] ratesAtZero(double[] state, double commandA) {
    double[] x = state.clone();
    x[AirPathDynamics.INTEGRATOR] = 0;
    double[] rates = new double[x.length];
    dynamics.rates(x, commandA, rates);
    return rates;
  }
}

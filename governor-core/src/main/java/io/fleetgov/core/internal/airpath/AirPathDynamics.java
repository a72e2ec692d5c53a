package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import org.apache.commons.math3.util.FastMath;

/**
 * The paper's third-order air-path model plus its PI controller's integrator (Appendix B). The
 * paper's {@code x1} to {@code x4} are {@code p_ca}, {@code omega}, {@code p_sm} and {@code z}
 * here. {@code W} and {@code h} come from the {@link CompressorMap}.
 */
public sealed class AirPathDynamics implements Dynamics permits EquippedDynamics {
  public static final int P_CA = 0;
  public static final int OMEGA = 1;
  public static final int P_SM = 2;
  public static final int INTEGRATOR = 3;

  public static final int STARVATION = 0;
  public static final int SURGE = 1;
  public static final int CHOKE = 2;

  private final AirPathConstants c;
  private final CompressorMap map;

  public AirPathDynamics(AirPathConstants constants) {
    c = constants;
    map = new CompressorMap(constants);
  }

  /**
   * Appendix B's state equations, with the controller of eq. 26 as {@code e} and {@code v_cm}. The
   * paper has no least flow, and so has {@code v} for {@code a}. It has no {@code mu5} either.
   *
   * <pre>{@code
   * a      = max(v, min_air_flow / c15)
   * e      = c15 a - W
   * v_cm   = g1 a + g2 + kp e + ki z
   * p_ca'  = -mu1 p_ca + mu2 p_sm + mu3 - mu4 v + mu5 max(0, p_choked - p_ca)^3
   * omega' = c10 v_cm - c6 omega - c7 h W / omega
   * p_sm'  = c11 (1 + c12 h) (W - c14 (p_sm - p_ca))
   * z'     = e
   * }</pre>
   */
  @Override
  public void rates(double[] x, double v, double[] rates) {
    double flow = map.flowAt(x[OMEGA], x[P_SM]);
    double head = map.head();
    double voltage = c.motorVoltage(v, flow, x[INTEGRATOR]);
    rates[P_CA] = -c.mu1 * x[P_CA] + c.mu2 * x[P_SM] + c.mu3 - c.mu4 * v + c.unchokedRate(x[P_CA]);
    rates[OMEGA] = c.c10 * voltage - c.c6 * x[OMEGA] - c.c7 * head * flow / x[OMEGA];
    rates[P_SM] = c.c11 * (1 + c.c12 * head) * (flow - c.c14 * (x[P_SM] - x[P_CA]));
    rates[INTEGRATOR] = c.flowError(v, flow);
  }

  /**
   * {@code S' = df/dx S + df/dv}, the continuous form of eq. 12. Each line differentiates its own
   * in {@link #rates}. Appendix B's line for the speed is not used: it has {@code c12} for {@code
   * c9} in an exponent, and lacks a factor {@code S_x3}.
   */
  @Override
  public void sensitivityRates(double[] x, double[] s, double v, double[] rates) {
    double flow = map.flowAt(x[OMEGA], x[P_SM]);
    double head = map.head();
    double dFlow = map.flowChange(s[OMEGA], s[P_SM]);
    double dHead = map.headChange(s[P_SM]);
    double dAir = c.airCurrent(v) > v ? 0 : 1;
    double dError = c.c15 * dAir - dFlow;
    double dVoltage = c.g1 * dAir + c.kp * dError + c.ki * s[INTEGRATOR];
    double dLoad = (dHead * flow + head * dFlow - head * flow * s[OMEGA] / x[OMEGA]) / x[OMEGA];
    double netFlow = flow - c.c14 * (x[P_SM] - x[P_CA]);
    double dNetFlow = dFlow - c.c14 * (s[P_SM] - s[P_CA]);
    rates[P_CA] = -c.mu1 * s[P_CA] + c.mu2 * s[P_SM] - c.mu4 + c.unchokedSlope(x[P_CA]) * s[P_CA];
    rates[OMEGA] = c.c10 * dVoltage - c.c6 * s[OMEGA] - c.c7 * dLoad;
    rates[P_SM] = c.c11 * (c.c12 * dHead * netFlow + (1 + c.c12 * head) * dNetFlow);
    rates[INTEGRATOR] = dError;
  }

  @Override
  public void constraints(double[] x, double v, double[] values) {
    constraints(x[P_CA], x[P_SM], map.flowAt(x[OMEGA], x[P_SM]), v, values);
  }

  /**
   * Eq. 27, each rearranged to {@code y <= 0} as in eq. 2. Surge and choke are multiplied by {@code
   * p_atm}, and so are in Pa. The numbers are the defaults.
   *
   * <pre>{@code
   * starvation = 1.9 - lambda, with lambda = c17 (p_sm - p_ca) / (c16 v)
   * surge      = p_sm - p_atm (50 W - 0.1)
   * choke      = p_atm (15.27 W + 0.6) - p_sm
   * }</pre>
   */
  private void constraints(double pCa, double pSm, double flow, double v, double[] values) {
    values[STARVATION] = c.minOxygenRatio - c.c17 * (pSm - pCa) / (c.c16 * v);
    values[SURGE] = pSm - c.ambientPa * (c.surgeSlope * flow + c.surgeOffset);
    values[CHOKE] = c.ambientPa * (c.chokeSlope * flow + c.chokeOffset) - pSm;
  }

  /**
   * {@code S_y = dy/dx S + dy/dv} (eq. 11). Appendix C has the slopes of {@code lambda}, {@code W}
   * and {@code p_sm}, which are combined here as in eq. 28. The paper's MNN-RG leaves choke out,
   * and ours keeps it.
   */
  @Override
  public void constraintSlopes(double[] x, double[] s, double v, double[] slopes) {
    map.flowAt(x[OMEGA], x[P_SM]);
    double dFlow = map.flowChange(s[OMEGA], s[P_SM]);
    slopes[STARVATION] = c.c17 * ((x[P_SM] - x[P_CA]) / v - (s[P_SM] - s[P_CA])) / (c.c16 * v);
    slopes[SURGE] = s[P_SM] - c.ambientPa * c.surgeSlope * dFlow;
    slopes[CHOKE] = c.ambientPa * c.chokeSlope * dFlow - s[P_SM];
  }

  @Override
  public void steadyConstraints(double v, double[] values) {
    steadyConstraints(v, steadyFlow(v), values);
  }

  /** The same if the controller held another flow. */
  void steadyConstraints(double v, double flow, double[] values) {
    constraints(steadyCathodePa(v, flow), steadyManifoldPa(v, flow), flow, v, values);
  }

  /** The state at which all rates are 0. Only the speed has no closed form. */
  public double[] equilibrium(double v) {
    double flow = steadyFlow(v);
    double pCa = steadyCathodePa(v, flow);
    double pSm = steadyManifoldPa(v, flow);
    double omega = map.speedFor(flow, pSm);
    if (Double.isNaN(omega)) {
      throw new NoSteadyStateException(
          Text.format(
              "it has no steady state at %.4g A, where %.3g g/s needs %.4g kPa, which %s",
              v,
              1000 * flow,
              pSm / 1000,
              pSm > c.ambientPa
                  ? "the compressor's map does not reach"
                  : "is less than the ambient pressure"));
    }
    map.flowAt(omega, pSm);
    // From omega' = 0: v_cm = (c6 omega + c7 h W / omega) / c10. With e = 0, eq. 26 gives z.
    double voltage = (c.c6 * omega + c.c7 * map.head() * flow / omega) / c.c10;
    return new double[] {pCa, omega, pSm, (voltage - c.g1 * c.airCurrent(v) - c.g2) / c.ki};
  }

  boolean hasEquilibrium(double v, double flow) {
    return !Double.isNaN(map.speedFor(flow, steadyManifoldPa(v, flow)));
  }

  /** From p_sm' = 0: p_sm - p_ca = W / c14. */
  double steadyManifoldPa(double v, double flow) {
    return steadyCathodePa(v, flow) + flow / c.c14;
  }

  /** From z' = 0: W = c15 a. */
  double steadyFlow(double v) {
    return c.c15 * c.airCurrent(v);
  }

  /**
   * From p_ca' = 0. With a choked throttle, p_ca = (mu2 (p_sm - p_ca) + mu3 - mu4 v) / (mu1 - mu2).
   */
  private double steadyCathodePa(double v, double flow) {
    double ifChoked = (c.mu2 * (flow / c.c14) + c.mu3 - c.mu4 * v) / (c.mu1 - c.mu2);
    if (c.mu5 == 0 || ifChoked >= c.chokedPa) {
      return ifChoked;
    }
    // Else y = p_choked - p_ca solves k y^3 + y = p_choked - ifChoked, with k = mu5 / (mu1 - mu2).
    double s = Math.sqrt(3 * c.mu5 / (c.mu1 - c.mu2));
    return c.chokedPa
        - 2 / s * FastMath.sinh(FastMath.asinh(1.5 * s * (c.chokedPa - ifChoked)) / 3);
  }
}

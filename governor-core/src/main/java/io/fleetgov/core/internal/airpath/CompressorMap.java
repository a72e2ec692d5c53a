package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Bisection;

/**
 * The Jensen-Kristensen compressor map, positioned at one operating point at a time. It gives the
 * paper's {@code W_cp}, for which the paper prints no formula.
 */
public final class CompressorMap {

  /** Speeds of the paper's compressor between which its flow crosses every steady flow once. */
  static final Interval PAPERS_SPEEDS_RAD_S = new Interval(3_000, 11_500);

  /** The blade-tip Mach numbers over which any other speed is sought. The paper's reach 3.7. */
  public static final Interval SEARCHED_MACH = new Interval(0.05, 3.7);

  private static final double SEARCH_FACTOR = 1.03;

  private final AirPathConstants c;
  private double speedRadS = Double.NaN;
  private double pressurePa = Double.NaN;
  private double tipSpeed;
  private double mach;
  private double head;
  private double phiMax;
  private double beta;
  private double psiMax;
  private double psiShare;
  private double decay;
  private double flowKgS;

  public CompressorMap(AirPathConstants constants) {
    c = constants;
  }

  /** Moves to an operating point and returns the flow there in kg/s, not clamped. */
  public double flowAt(double speedRadS, double pressurePa) {
    // Rates, constraints and their derivatives all ask for the same point in turn.
    if (speedRadS == this.speedRadS && pressurePa == this.pressurePa) {
      return flowKgS;
    }
    this.speedRadS = speedRadS;
    this.pressurePa = pressurePa;
    // U = (d_c / 2) omega / s, with s = sqrt(T_atm / 288 K), and Ma = U / sqrt(gamma R_a T_map)
    tipSpeed = c.tipRadiusM * speedRadS;
    mach = tipSpeed / c.soundSpeedMS;
    // h = (p_sm / p_atm)^c9 - 1
    head = Math.pow(pressurePa / c.ambientPa, c.c9) - 1;
    phiMax = polynomial(c.phiMax, mach);
    beta = polynomial(c.beta, mach);
    psiMax = polynomial(c.psiMax, mach);
    // Psi / Psi_max, with Psi = 2 C_p T_map h / U^2
    psiShare = c.headScale * head / (tipSpeed * tipSpeed * psiMax);
    // W = Phi_max (1 - exp(beta (Psi / Psi_max - 1))) rho_a (pi / 4) d_c^2 U / s
    decay = Math.exp(beta * (psiShare - 1));
    flowKgS = phiMax * (1 - decay) * c.flowScale * tipSpeed;
    return flowKgS;
  }

  /** The lowest speed that gives a flow at a pressure, or NaN if none does. */
  double speedFor(double flowKgS, double pressurePa) {
    double lowRadS = c.speedScale * PAPERS_SPEEDS_RAD_S.min();
    double highRadS = c.speedScale * PAPERS_SPEEDS_RAD_S.max();
    double found =
        c.hasPapersMap ? speedBetween(lowRadS, highRadS, flowKgS, pressurePa) : Double.NaN;
    if (!Double.isNaN(found) || !(pressurePa > c.ambientPa)) {
      return found;
    }
    // From below, since a map's polynomials are nonsense past the speeds that they were fitted to.
    double radSPerMach = c.soundSpeedMS / c.tipRadiusM;
    double topRadS = c.hasPapersMap ? highRadS : SEARCHED_MACH.max() * radSPerMach;
    for (double speed = SEARCHED_MACH.min() * radSPerMach;
        speed < topRadS && Double.isNaN(found);
        speed *= SEARCH_FACTOR) {
      double next = Math.min(topRadS, speed * SEARCH_FACTOR);
      if (flowAt(next, pressurePa) > flowKgS && phiMax > 0 && beta > 0 && psiMax > 0) {
        found = speedBetween(speed, next, flowKgS, pressurePa);
      }
    }
    return found;
  }

  private double speedBetween(double lowRadS, double highRadS, double flowKgS, double pressurePa) {
    double found =
        Bisection.lastTrue(lowRadS, highRadS, speed -> flowAt(speed, pressurePa) <= flowKgS);
    return Math.abs(flowAt(found, pressurePa) - flowKgS) < 1e-12 ? found : Double.NaN;
  }

  /** The blade tip's Mach number at the operating point. */
  public double mach() {
    return mach;
  }

  /** {@code Psi} at the operating point. */
  public double headCoefficient() {
    return c.headScale * head / (tipSpeed * tipSpeed);
  }

  /** {@code Phi} of a flow, at the operating point's speed. */
  public double flowCoefficient(double flowKgS) {
    return flowKgS / (c.flowScale * tipSpeed);
  }

  /** {@code h} at the operating point. */
  public double head() {
    return head;
  }

  /** The derivative of the head along a change of pressure. */
  double headChange(double pressureChange) {
    return c.c9 * (head + 1) / pressurePa * pressureChange;
  }

  /** The derivative of the flow along a change of speed and pressure. */
  double flowChange(double speedChange, double pressureChange) {
    double dTip = c.tipRadiusM * speedChange;
    double dMach = dTip / c.soundSpeedMS;
    double dPsiShare =
        c.headScale * headChange(pressureChange) / (tipSpeed * tipSpeed * psiMax)
            - psiShare * (2 * dTip / tipSpeed + slope(c.psiMax, mach) * dMach / psiMax);
    double dDecay = decay * (slope(c.beta, mach) * dMach * (psiShare - 1) + beta * dPsiShare);
    double dPhi = slope(c.phiMax, mach) * dMach * (1 - decay) - phiMax * dDecay;
    return c.flowScale * (dPhi * tipSpeed + phiMax * (1 - decay) * dTip);
  }

  private static double polynomial(double[] coefficients, double x) {
    double sum = 0;
    for (int power = coefficients.length - 1; power >= 0; power--) {
      sum = sum * x + coefficients[power];
    }
    return sum;
  }

  private static double slope(double[] coefficients, double x) {
    double sum = 0;
    for (int power = coefficients.length - 1; power >= 1; power--) {
      sum = sum * x + power * coefficients[power];
    }
    return sum;
  }
}

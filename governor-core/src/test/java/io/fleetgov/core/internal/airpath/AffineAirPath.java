package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.modes.Affine;
import java.util.Arrays;
import java.util.Map;

/** The default air path's equations on intervals, line for line as in {@link AirPathDynamics}. */
public final class AffineAirPath {
  private final AirPathConstants c = new AirPathConstants(new AirPathParameters(Map.of()));

  /** {@code Ma^2 Psi_max(Ma)} and {@code Ma Phi_max(Ma)}, each as one polynomial. */
  private final double[] headLimit = timesPower(c.psiMax, 2);

  private final double[] flowLimit = timesPower(c.phiMax, 1);

  private static double[] timesPower(double[] polynomial, int power) {
    double[] raised = new double[polynomial.length + power];
    System.arraycopy(polynomial, 0, raised, power, polynomial.length);
    return raised;
  }

  private Affine head(Affine[] x) {
    return x[2].times(1 / c.ambientPa).log().times(c.c9).exp().plus(-1);
  }

  private Affine flow(Affine[] x, Affine head) {
    Affine mach = x[1].times(c.tipRadiusM / c.soundSpeedMS);
    Affine psiShare =
        head.times(mach.polynomial(headLimit).reciprocal())
            .times(c.headScale / (c.soundSpeedMS * c.soundSpeedMS));
    Affine decay = mach.polynomial(c.beta).times(psiShare.plus(-1)).exp();
    return mach.polynomial(flowLimit).times(decay.plus(-1)).times(-c.flowScale * c.soundSpeedMS);
  }

  private Affine[] rates(Affine[] x, Affine v) {
    Affine head = head(x);
    Affine flow = flow(x, head);
    Affine error = v.times(c.c15).plus(-1, flow);
    Affine voltage = v.times(c.g1).plus(c.g2).plus(c.kp, error).plus(c.ki, x[3]);
    return new Affine[] {
      x[0].times(-c.mu1).plus(c.mu2, x[2]).plus(c.mu3).plus(-c.mu4, v),
      voltage.times(c.c10).plus(-c.c6, x[1]).plus(-c.c7, head.times(x[1].reciprocal()).times(flow)),
      head.times(c.c12).plus(1).times(flow.plus(-c.c14, x[2].plus(-1, x[0]))).times(c.c11),
      error
    };
  }

  public Affine[] constraints(Affine[] x, Affine v) {
    Affine flow = flow(x, head(x));
    return new Affine[] {
      x[2].plus(-1, x[0]).times(v.reciprocal()).times(-c.c17 / c.c16).plus(c.minOxygenRatio),
      x[2].plus(-c.ambientPa, flow.times(c.surgeSlope).plus(c.surgeOffset)),
      flow.times(c.chokeSlope).plus(c.chokeOffset).times(c.ambientPa).plus(-1, x[2])
    };
  }

  /** What one Runge-Kutta step adds to the state. */
  public Affine[] change(Affine[] x, Affine v, double stepS) {
    Affine[] k1 = rates(x, v);
    Affine[] k2 = rates(moved(x, stepS / 2, k1), v);
    Affine[] k3 = rates(moved(x, stepS / 2, k2), v);
    Affine[] k4 = rates(moved(x, stepS, k3), v);
    Affine[] change = new Affine[x.length];
    Arrays.setAll(change, i -> k1[i].plus(2, k2[i]).plus(2, k3[i]).plus(1, k4[i]).times(stepS / 6));
    return change;
  }

  private static Affine[] moved(Affine[] x, double timeS, Affine[] rates) {
    Affine[] moved = new Affine[x.length];
    Arrays.setAll(moved, i -> x[i].plus(timeS, rates[i]));
    return moved;
  }
}

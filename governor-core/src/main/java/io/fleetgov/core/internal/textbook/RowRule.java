package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;

/**
 * What a model makes of the MNN-RG's rows. The Taylor remainder {@code R} in {@code y(v) = y(v_n) +
 * S d + R} (eq. 9) is replaced by {@code (Mbar / 2) d^2} (eq. 22) or by {@code Rbar} (eq. 25). The
 * rows are then solved exactly or by bisection (Remark 1).
 */
public final class RowRule {
  private final double[] mbar;
  private final double[] rbar;
  private final int bisectionSteps;

  public RowRule(Model model) {
    mbar = model.mbar();
    rbar = model.rbar();
    bisectionSteps = model.bisectionSteps();
  }

  /** The linearisation as it is, solved exactly. */
  public static RowRule linear(PlantSpec plant) {
    return new RowRule(Model.baseline(plant).withMbar(new double[plant.constraintCount()]));
  }

  public double mbar(int constraint) {
    return mbar[constraint];
  }

  public double rbar(int constraint) {
    return rbar[constraint];
  }

  public double remainder(int constraint, double d) {
    return mbar[constraint] / 2 * d * d + rbar[constraint];
  }

  /** 0 for the exact solution. */
  int bisectionSteps() {
    return bisectionSteps;
  }
}

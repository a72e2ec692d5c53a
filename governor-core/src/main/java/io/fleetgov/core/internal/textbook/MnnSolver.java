package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Bisection;
import java.util.function.DoublePredicate;

/**
 * The MNN-RG's optimisation, solved exactly: the command nearest the demand with {@code y + S d +
 * (Mbar / 2) d^2 <= 0} at every step, where {@code d} is its distance from the linearised command.
 */
public final class MnnSolver {
  /** A solution exactly on a limit would round to either side, so aim this share inside. */
  private static final double AIM_SHARE_OF_TOLERANCE = 0.1;

  private final PlantSpec spec;
  private final DoublePredicate keepsSteadyMargin;
  private final FeasibleSet feasible;

  public MnnSolver(PlantSpec spec, Predictor predictor) {
    this.spec = spec;
    keepsSteadyMargin = predictor::keepsSteadyMargin;
    feasible = new FeasibleSet((spec.horizonSteps() + 1) * spec.constraintCount());
  }

  /** How far inside its limit a constraint's rows are held. */
  public double aim(int constraint) {
    return AIM_SHARE_OF_TOLERANCE * spec.constraints().get(constraint).tolerance();
  }

  /** Returns the command, or NaN if no command between previous and demand satisfies every row. */
  public double solve(Linearisation around, double[] mbar, double previous, double demand) {
    if (!around.finite) {
      return Double.NaN;
    }
    double goal =
        keepsSteadyMargin.test(demand)
            ? demand
            : Bisection.lastTrue(previous, demand, keepsSteadyMargin);
    // In u = direction * d, a larger u is always nearer the demand.
    double direction = Math.signum(demand - previous);
    double goalU = direction * (goal - around.command);
    feasible.reset(direction * (previous - around.command), goalU);
    for (int i = 0; i < mbar.length; i++) {
      double aim = aim(i);
      for (int step = 0; step < around.values.length; step++) {
        double y = around.values[step][i];
        double slope = around.slopes[step][i];
        if (step == 0 && slope == 0) {
          // The command cannot move this row, so it has no remainder. With Mbar on it, a governor
          // that rides the limit would freeze.
          feasible.require(0, 0, y);
        } else {
          feasible.require(mbar[i] / 2, direction * slope, y + aim);
        }
      }
    }
    double u = feasible.largest();
    double command =
        u == goalU ? goal : Nominal.saturate(around.command + direction * u, previous, demand);
    return !Double.isNaN(command) && keepsSteadyMargin.test(command) ? command : Double.NaN;
  }
}

package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Bisection;
import java.util.function.DoublePredicate;

/**
 * The MNN-RG's optimisation (eq. 15), with a row for each constraint {@code i} and step {@code j}
 * (eq. 21).
 *
 * <pre>{@code
 * maximise    kappa in [0, 1]
 * subject to  v = v_prev + kappa (r - v_prev),  d = v - v_n
 *             y_i(j) + S_i(j) d + remainder_i(d) <= 0
 *             y_steady(v) <= -epsilon
 * }</pre>
 *
 * <p>The remainder is a {@link RowRule}'s. The rows are solved in {@code d}, and not in {@code
 * kappa} as in eq. 16, whose {@code a_0} lacks the term {@code (M / 2) (v_prev - v_n)^2}.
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
  public double solve(Linearisation around, RowRule rule, double previous, double demand) {
    if (!around.finite) {
      return Double.NaN;
    }
    return rule.bisectionSteps() == 0
        ? solveExactly(around, rule, previous, demand)
        : bisect(around, rule, previous, demand);
  }

  /**
   * Remark 1 of the paper. It can miss a feasible interval that does not reach the previous
   * command.
   */
  private double bisect(Linearisation around, RowRule rule, double previous, double demand) {
    if (satisfies(around, rule, demand)) {
      return demand;
    }
    double low = 0;
    double high = 1;
    for (int iteration = 2; iteration <= rule.bisectionSteps(); iteration++) {
      double kappa = (low + high) / 2;
      if (satisfies(around, rule, previous + kappa * (demand - previous))) {
        low = kappa;
      } else {
        high = kappa;
      }
    }
    return low == 0 && !satisfies(around, rule, previous)
        ? Double.NaN
        : previous + low * (demand - previous);
  }

  private boolean satisfies(Linearisation around, RowRule rule, double command) {
    double d = command - around.command;
    for (int i = 0; i < spec.constraintCount(); i++) {
      double allowance = rule.remainder(i, d) + aim(i);
      for (int step = 0; step < around.steps; step++) {
        double y = around.values[step][i];
        if ((around.isFixed(step, i) ? y : y + around.slopes[step][i] * d + allowance) > 0) {
          return false;
        }
      }
    }
    return keepsSteadyMargin.test(command);
  }

  private double solveExactly(Linearisation around, RowRule rule, double previous, double demand) {
    double goal =
        keepsSteadyMargin.test(demand)
            ? demand
            : Bisection.lastTrue(previous, demand, keepsSteadyMargin);
    // In u = direction * d, a larger u is always nearer the demand.
    double direction = Math.signum(demand - previous);
    double goalU = direction * (goal - around.command);
    feasible.reset(direction * (previous - around.command), goalU);
    for (int i = 0; i < spec.constraintCount(); i++) {
      double allowance = aim(i) + rule.rbar(i);
      for (int step = 0; step < around.steps; step++) {
        double y = around.values[step][i];
        if (around.isFixed(step, i)) {
          feasible.require(0, 0, y);
        } else {
          feasible.require(rule.mbar(i) / 2, direction * around.slopes[step][i], y + allowance);
        }
      }
    }
    double u = feasible.largest();
    double command =
        u == goalU ? goal : Nominal.saturate(around.command + direction * u, previous, demand);
    return !Double.isNaN(command) && keepsSteadyMargin.test(command) ? command : Double.NaN;
  }
}

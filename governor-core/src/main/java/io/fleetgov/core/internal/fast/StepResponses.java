package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.modes.PlantCache;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.MnnSolver;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.textbook.RowRule;
import java.util.Arrays;

/**
 * How a plant at rest answers a step of its command, at points across its window. From that, the
 * bounded governor can tell a model's implausible numbers without spending a prediction on them.
 */
final class StepResponses {
  private static final int POINTS = 17;

  /** Curvature in motion differs from that at rest. */
  private static final double CURVATURE_HEADROOM = 0.25;

  /** Of the constraint's tuning steps: an Mbar further above the least only slows the command. */
  private static final int MBAR_RANGE_STEPS = 40;

  private static final PlantCache<StepResponses> MADE = new PlantCache<>(StepResponses::new);

  private final PlantSpec spec;

  /**
   * The highest {@code dy / d|v|} over the horizon, by point, direction (down, up) and constraint.
   */
  private final double[][][] gains;

  /**
   * Likewise. A step that mainly relieves a constraint is not held to how near its limit it is now.
   */
  private final double[][][] leastRooms;

  /**
   * By constraint: the least Mbar with which a proposal from rest is admissible; NaN if it never
   * binds.
   */
  private final double[] leastMbar;

  static StepResponses of(Plant plant) {
    return MADE.of(plant);
  }

  private StepResponses(Plant plant) {
    spec = plant.spec();
    gains = new double[POINTS][2][spec.constraintCount()];
    leastRooms = new double[POINTS][2][spec.constraintCount()];
    leastMbar = new double[spec.constraintCount()];
    Arrays.fill(leastMbar, Double.NaN);
    Predictor predictor = new Predictor(plant);
    MnnSolver solver = new MnnSolver(spec, predictor);
    RowRule linear = RowRule.linear(spec);
    Linearisation atRest = new Linearisation(spec);
    Linearisation stepped = new Linearisation(spec);
    Interval steady = SteadyRange.of(plant).orElse(spec.window());
    for (int point = 0; point < POINTS; point++) {
      double command = steady.clamp(spec.window().at(point / (POINTS - 1.0)));
      double[] rest = plant.equilibrium(command);
      predictor.linearise(rest, command, atRest);
      takeGains(point, atRest);
      for (double end : new double[] {steady.min(), steady.max()}) {
        double step = end == command ? Double.NaN : solver.solve(atRest, linear, command, end);
        if (!Double.isNaN(step) && step != end && step != command) {
          predictor.linearise(rest, step, stepped);
          takeCurvature(atRest, stepped, solver);
        }
      }
    }
  }

  private void takeGains(int point, Linearisation atRest) {
    for (double[] slopes : atRest.slopes) {
      for (int i = 0; i < slopes.length; i++) {
        gains[point][0][i] = Math.max(gains[point][0][i], -slopes[i]);
        gains[point][1][i] = Math.max(gains[point][1][i], slopes[i]);
      }
    }
    for (int direction = 0; direction < 2; direction++) {
      for (int i = 0; i < spec.constraintCount(); i++) {
        boolean relieves = gains[point][direction][i] < gains[point][1 - direction][i] / 2;
        leastRooms[point][direction][i] = relieves ? Math.max(0, -atRest.values[0][i]) : 0;
      }
    }
  }

  /** From {@code peak = linear peak + (Mbar / 2) d^2}, for the constraints that limit the step. */
  private void takeCurvature(Linearisation atRest, Linearisation stepped, MnnSolver solver) {
    double d = stepped.command - atRest.command;
    for (int i = 0; stepped.finite && i < leastMbar.length; i++) {
      double linearPeak = Double.NEGATIVE_INFINITY;
      for (int step = 0; step < atRest.steps; step++) {
        linearPeak = Math.max(linearPeak, atRest.values[step][i] + atRest.slopes[step][i] * d);
      }
      if (Math.max(linearPeak, stepped.peaks[i]) > -2 * solver.aim(i)) {
        double curvature = 2 * (stepped.peaks[i] - linearPeak) / (d * d);
        double needed = curvature + CURVATURE_HEADROOM * Math.abs(curvature);
        leastMbar[i] = leastMbar[i] > needed ? leastMbar[i] : needed;
      }
    }
  }

  /** The model's Mbar, kept from values with which every proposal would overshoot, or crawl. */
  double[] plausibleMbar(double[] given) {
    double[] mbar = given.clone();
    for (int i = 0; i < mbar.length; i++) {
      Constraint constraint = spec.constraints().get(i);
      double least = Double.isNaN(leastMbar[i]) ? constraint.defaultMbar() : leastMbar[i];
      double most =
          Math.max(least, constraint.defaultMbar()) + MBAR_RANGE_STEPS * constraint.mbarStep();
      mbar[i] = Math.max(least, Math.min(most, mbar[i]));
    }
    return mbar;
  }

  /**
   * The step that would use up the room which the constraints' present values leave, if at rest.
   */
  double reach(double[] values, double previous, double demand) {
    Interval window = spec.window();
    double share = (window.clamp(previous) - window.min()) / window.width();
    int point = (int) (share * (POINTS - 1) + 0.5);
    int direction = demand > previous ? 1 : 0;
    double[] gain = gains[point][direction];
    double reach = Double.POSITIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      if (gain[i] > 0) {
        reach = Math.min(reach, Math.max(leastRooms[point][direction][i], -values[i]) / gain[i]);
      }
    }
    return reach;
  }

  Constants describe() {
    double[] extreme = new double[leastMbar.length];
    Arrays.fill(extreme, Double.NEGATIVE_INFINITY);
    double[] least = plausibleMbar(extreme);
    Arrays.fill(extreme, Double.POSITIVE_INFINITY);
    return new Constants()
        .with("gains", gains)
        .with("least_rooms", leastRooms)
        .with("least_mbar", least)
        .with("most_mbar", plausibleMbar(extreme));
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;

/**
 * One round of predictions over the short horizon. Where the kernel cannot tell which side of a
 * limit a step is on, the plain equations do, so a verdict is always the textbook's on the short
 * horizon.
 */
final class ShortHorizonPredictions {
  /** Of the window. Rounding spoils a slope taken over much less, and curvature over much more. */
  private static final double NUDGE_SHARE = 1e-7;

  final Predictor plain;

  private final Group group;
  private final Dynamics dynamics;
  private final double nudge;
  private final double[][][] rows;
  private final int[] slots = new int[Kernel.LANES];
  private final double[] commands = new double[Kernel.LANES];
  private final double[] perNudge = new double[Group.SLOTS];
  private int lanes;

  ShortHorizonPredictions(Plant plant, Group group) {
    this.group = group;
    plain = new Predictor(plant);
    dynamics = plant.newDynamics();
    nudge = NUDGE_SHARE * (group.spec.window().max() - group.spec.window().min());
    rows = new double[group.source.shortHorizonSteps()][group.spec.constraintCount()][Kernel.LANES];
  }

  Linearisation newLinearisation() {
    return new Linearisation(group.spec, rows.length);
  }

  /** Takes the next lane. */
  void add(int slot, double command) {
    slots[lanes] = slot;
    commands[lanes] = command;
    group.load(lanes++, slot, command);
  }

  /** Takes the next two lanes. A second one costs what sensitivities would, and needs no code. */
  void addPair(int slot, double command) {
    perNudge[lanes / 2] = 1 / ((command + nudge) - command);
    add(slot, command);
    add(slot, command + nudge);
  }

  /** Predicts the lanes added since the last round. */
  void run() {
    runOn(lanes, rows.length);
    lanes = 0;
  }

  /** Carries the last round on, for at most as many steps again. The rows are then those steps'. */
  void runOn(int laneCount, int steps) {
    if (laneCount > 0) {
      group.kernel().run(laneCount, steps, rows);
    }
  }

  double value(int pair, int step, int constraint) {
    return rows[step][constraint][2 * pair];
  }

  double slope(int pair, int step, int constraint) {
    double[] y = rows[step][constraint];
    return (y[2 * pair + 1] - y[2 * pair]) * perNudge[pair];
  }

  boolean isAdmissible(int lane) {
    boolean clear = !group.kernel().hasStrayed(lane);
    for (int constraint = 0; constraint < group.spec.constraintCount(); constraint++) {
      double peak = group.kernel().peak(constraint, lane);
      if (peak > group.errorBound(constraint)) {
        return false;
      }
      clear &= peak < -group.errorBound(constraint);
    }
    return clear
        ? plain.keepsSteadyMargin(commands[lane])
        : plain.isAdmissibleUpTo(lastUncertainStep(lane), group.state(slots[lane]), commands[lane]);
  }

  private int lastUncertainStep(int lane) {
    for (int step = rows.length - 1; step > 0; step--) {
      for (int constraint = 0; constraint < rows[step].length; constraint++) {
        if (!(rows[step][constraint][lane] < -group.errorBound(constraint))) {
          return step;
        }
      }
    }
    return 0;
  }

  /**
   * Where the first row that rises from a pair's first lane to its second would reach 0 on a
   * straight line, in multiples of the distance between them. Infinite if no row rises.
   */
  double firstCrossing(int pair) {
    double crossing = Double.POSITIVE_INFINITY;
    for (double[][] step : rows) {
      for (double[] y : step) {
        double rise = y[2 * pair + 1] - y[2 * pair];
        if (rise > 0 && -y[2 * pair] < crossing * rise) {
          crossing = -y[2 * pair] / rise;
        }
      }
    }
    return crossing;
  }

  /** Fills in a pair's prediction, or returns false if the kernel could not make it. */
  boolean linearise(int pair, Linearisation result) {
    int lane = 2 * pair;
    if (group.kernel().hasStrayed(lane) || group.kernel().hasStrayed(lane + 1)) {
      return false;
    }

    for (int constraint = 0; constraint < result.peaks.length; constraint++) {
      for (int step = 0; step < rows.length; step++) {
        result.values[step][constraint] = value(pair, step, constraint);
        result.slopes[step][constraint] = slope(pair, step, constraint);
      }
      result.peaks[constraint] = group.kernel().peak(constraint, lane);
    }
    // No command can move some of step 0's rows, so their sign alone decides.
    dynamics.constraints(group.state(slots[lane]), commands[lane], result.values[0]);
    result.command = commands[lane];
    result.finite = true;
    result.admissible = isAdmissible(lane);
    return true;
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.textbook.MnnSolver;
import io.fleetgov.core.internal.textbook.RowRule;

/**
 * The MNN-RG's rows after the short horizon, evaluated one by one at a proposal that is too far
 * from its nominal for a bound on curvature to clear them. A poor network needs this often.
 */
final class FarRows {
  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final MnnSolver solver;
  private final RowRule rows;

  // By pair.
  private final int[] slots = new int[Group.SLOTS];
  private final double[] nominals = new double[Group.SLOTS];
  private final double[] distances = new double[Group.SLOTS];
  private int pairs;

  private final boolean[] holdBySlot = new boolean[Group.SLOTS];

  FarRows(Group group, ShortHorizonPredictions shortHorizon, MnnSolver solver, RowRule rows) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    this.solver = solver;
    this.rows = rows;
  }

  void add(int slot, double nominal, double proposal) {
    slots[pairs] = slot;
    nominals[pairs] = nominal;
    distances[pairs++] = proposal - nominal;
    holdBySlot[slot] = true;
  }

  /** Checks the slots added since the last run. */
  void run() {
    for (int pair = 0; pair < pairs; pair++) {
      shortHorizon.addPair(slots[pair], nominals[pair]);
    }
    shortHorizon.run();
    int shortHorizonSteps = group.source.shortHorizonSteps();
    for (int left = group.spec.horizonSteps() + 1 - shortHorizonSteps;
        left > 0;
        left -= shortHorizonSteps) {
      int steps = Math.min(left, shortHorizonSteps);
      shortHorizon.runOn(2 * pairs, steps);
      for (int pair = 0; pair < pairs; pair++) {
        holdBySlot[slots[pair]] &= stretchHolds(pair, steps);
      }
    }
    pairs = 0;
  }

  private boolean stretchHolds(int pair, int steps) {
    double d = distances[pair];
    for (int constraint = 0; constraint < group.spec.constraintCount(); constraint++) {
      double limit = -rows.remainder(constraint, d) - solver.aim(constraint);
      for (int step = 0; step < steps; step++) {
        double y = shortHorizon.value(pair, step, constraint);
        if (!(y + shortHorizon.slope(pair, step, constraint) * d <= limit)) {
          return false;
        }
      }
    }
    return true;
  }

  boolean hold(int slot) {
    return holdBySlot[slot];
  }
}

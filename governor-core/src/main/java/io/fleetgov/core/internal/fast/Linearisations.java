package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.modes.RestBound;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.MnnSolver;
import io.fleetgov.core.internal.textbook.RowRule;
import org.jspecify.annotations.Nullable;

/**
 * Predictions with slopes, each with the MNN-RG's solution on its rows (eq. 15). One ends when its
 * own rest is covered, and the rows that it leaves out would hold at that solution.
 */
final class Linearisations extends Predictions {

  final MnnSolver solver;
  final RowRule rule;

  private final Dynamics dynamics;
  private final int keptSteps;

  private final double[][][] stretchRows;

  // By slot. Most users decide one sample at a time, so the others' rows are made when first
  // needed.
  private final @Nullable Linearisation[] kept = new @Nullable Linearisation[Group.SLOTS];
  private final double[] perNudge = new double[Group.SLOTS];
  private final double[] solutions = new double[Group.SLOTS];
  private final int[] solvedAtStep = new int[Group.SLOTS];
  private final boolean[] lateRowBinds = new boolean[Group.SLOTS];
  private final double[][] endStates;
  private final double[][] endSensitivities;

  /**
   * It solves on the first {@code keptSteps} steps, and only checks later ones at that solution.
   */
  Linearisations(Group group, RowRule rule, int keptSteps) {
    super(group, 2);
    this.rule = rule;
    this.keptSteps = keptSteps;
    PlantSpec spec = group.spec;
    solver = new MnnSolver(spec, group.plain);
    dynamics = group.plant.newDynamics();

    stretchRows = new double[group.stretchSteps][spec.constraintCount()][Kernel.LANES];
    endStates = new double[Group.SLOTS][spec.stateCount()];
    endSensitivities = new double[Group.SLOTS][spec.stateCount()];
    kept[0] = new Linearisation(spec, keptSteps);
  }

  void add(int slot, double command) {
    perNudge[slot] = 1 / group.loadPair(begin(slot, command), slot, command);
    solvedAtStep[slot] = 0;
    lateRowBinds[slot] = false;
    Linearisation rows = rows(slot);
    rows.command = command;
    rows.finite = true;
    rows.steps = 0;
  }

  void run(int maxSteps) {
    run(maxSteps, stretchRows);
  }

  /** Those that were kept. Its peaks and verdict are not filled in. */
  Linearisation rows(int slot) {
    Linearisation rows = kept[slot];
    if (rows == null) {
      rows = new Linearisation(group.spec, keptSteps);
      kept[slot] = rows;
    }
    return rows;
  }

  /** NaN if no command satisfies the rows, or the kernel strayed. */
  double solution(int slot) {
    return hasStrayed(slot) ? Double.NaN : solutions[slot];
  }

  /** After a run over the whole horizon: whether the solution is that of all its rows. */
  boolean isSettled(int slot) {
    return !hasStrayed(slot) && !lateRowBinds[slot];
  }

  @Override
  boolean canEnd(int slot, int lane, int stretchSteps) {
    if (steps > keptSteps) {
      lateRowBinds[slot] =
          !Double.isNaN(solutions[slot]) && !stretchHolds(slot, lane, stretchSteps);
    } else {
      keepStretch(slot, lane, stretchSteps);
    }
    boolean complete = completes(slot, lane);
    if (steps == keptSteps || (complete && solvedAtStep[slot] == 0)) {
      solve(slot);
    } else if (!complete) {
      return lateRowBinds[slot];
    }
    keepEnd(slot, lane);
    return lateRowBinds[slot] || (complete && restHoldsAtSolution(slot));
  }

  private boolean restHoldsAtSolution(int slot) {
    // More rows cannot make a solution appear.
    if (Double.isNaN(solutions[slot])) {
      return true;
    } else if (!restHolds(slot, solutions[slot])) {
      return false;
    } else if (solvedAtStep[slot] == rows(slot).steps) {
      return true;
    }
    solve(slot);
    return restHoldsAtSolution(slot);
  }

  private void solve(int slot) {
    solutions[slot] = solver.solve(rows(slot), rule, group.previous(slot), group.demand(slot));
    solvedAtStep[slot] = rows(slot).steps;
  }

  private void keepStretch(int slot, int lane, int stretchSteps) {
    Linearisation rows = rows(slot);
    for (int step = 0; step < stretchSteps; step++) {
      double[] values = rows.values[rows.steps];
      double[] slopes = rows.slopes[rows.steps++];
      for (int i = 0; i < values.length; i++) {
        double[] y = stretchRows[step][i];
        values[i] = y[lane];
        slopes[i] = (y[lane + 1] - y[lane]) * perNudge[slot];
      }
    }
    if (rows.steps == stretchSteps) {
      // No command can move some of step 0's rows, so their sign alone decides.
      dynamics.constraints(group.state(slot), rows.command, rows.values[0]);
    }
  }

  private boolean stretchHolds(int slot, int lane, int stretchSteps) {
    double d = solutions[slot] - command(slot);
    for (int i = 0; i < group.spec.constraintCount(); i++) {
      double limit = limit(i, d);
      for (int step = 0; step < stretchSteps; step++) {
        double[] y = stretchRows[step][i];
        if (!(y[lane] + (y[lane + 1] - y[lane]) * perNudge[slot] * d <= limit)) {
          return false;
        }
      }
    }
    return true;
  }

  private void keepEnd(int slot, int lane) {
    double[] end = stateOf(slot, lane, endStates[slot]);
    double[] sensitivity = stateOf(slot, lane + 1, endSensitivities[slot]);
    for (int i = 0; i < end.length; i++) {
      sensitivity[i] = (sensitivity[i] - end[i]) * perNudge[slot];
    }
  }

  private boolean restHolds(int slot, double command) {
    RestBound rest = group.rest;
    double d = command - command(slot);
    if (rest == null || !rest.findAlongTangent(endStateAt(slot, command), command, d)) {
      return false;
    }
    for (int i = 0; i < group.spec.constraintCount(); i++) {
      if (!(rest.of(i) <= limit(i, d))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Where the prediction would have got to under another command, to first order. It is scratch.
   */
  double[] endStateAt(int slot, double command) {
    for (int i = 0; i < state.length; i++) {
      state[i] = endStates[slot][i] + endSensitivities[slot][i] * (command - command(slot));
    }
    return state;
  }

  /** What {@code y + S d} may reach. */
  private double limit(int constraint, double d) {
    return -rule.remainder(constraint, d) - solver.aim(constraint);
  }
}

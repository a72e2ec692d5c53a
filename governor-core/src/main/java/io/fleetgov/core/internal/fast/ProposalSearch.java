package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.MnnSolver;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.core.internal.textbook.RowRule;

/** The MNN-RG (eq. 15), solved on the rows of the short horizon. */
final class ProposalSearch implements Search {
  final MnnSolver solver;
  final RowRule rows;

  /** Scratch: after {@link #propose}, the nominal's. */
  final Linearisation prediction;

  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final FullHorizonPredictions fullHorizon;
  private final Nominal nominal;
  private final FarRows farRows;

  // By slot.
  private final boolean[] predicted = new boolean[Group.SLOTS];
  private final boolean[] solved = new boolean[Group.SLOTS];
  private final int[] tail = new int[Group.SLOTS];

  ProposalSearch(
      Group group,
      ShortHorizonPredictions shortHorizon,
      FullHorizonPredictions fullHorizon,
      Model model) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    this.fullHorizon = fullHorizon;
    nominal = new Nominal(group.spec, model);
    rows = new RowRule(model);
    solver = new MnnSolver(group.spec, shortHorizon.plain);
    prediction = shortHorizon.newLinearisation();
    farRows = new FarRows(group, shortHorizon, solver, rows);
  }

  @Override
  public void onShortHorizon(DecisionBatch out) {
    predictNominals(out);
    for (int slot = 0; slot < group.size(); slot++) {
      propose(slot, out);
    }
    checkFarRows();
  }

  void predictNominals(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      double command = nominal.command(group.state(slot), group.previous(slot), group.demand(slot));
      out.nominal()[group.row(slot)] = command;
      shortHorizon.addPair(slot, command);
    }
    shortHorizon.run();
  }

  /**
   * Writes the proposal and asks for its tail. False if the kernel could not predict the nominal.
   */
  boolean propose(int slot, DecisionBatch out) {
    predicted[slot] = shortHorizon.linearise(slot, prediction);
    if (predicted[slot]) {
      double solution = solver.solve(prediction, rows, group.previous(slot), group.demand(slot));
      solved[slot] = !Double.isNaN(solution);
      double proposal = solved[slot] ? solution : group.previous(slot);
      out.proposal()[group.row(slot)] = proposal;
      tail[slot] = fullHorizon.add(slot, proposal, 0);
      if (solved[slot] && isFar(proposal - prediction.command)) {
        farRows.add(slot, prediction.command, proposal);
      }
    }
    return predicted[slot];
  }

  /** Due once all slots have their proposal, as it takes the kernel's lanes. */
  void checkFarRows() {
    farRows.run();
  }

  /** Half the bound's reach, since further out it seldom leaves room. */
  private boolean isFar(double distance) {
    return Math.abs(distance) > group.source.tailReach() / 2;
  }

  @Override
  public boolean settle(int slot, DecisionBatch out) {
    int row = group.row(slot);
    out.command()[row] = out.proposal()[row];
    out.status()[row] = Status.UNCHECKED;
    out.predictions()[row] = 1;
    return holdsOnTail(slot, out);
  }

  /** Whether the tail's rows would have left the proposal as it is. */
  boolean holdsOnTail(int slot, DecisionBatch out) {
    if (!predicted[slot] || !solved[slot]) {
      // More rows cannot make a solution appear.
      return predicted[slot];
    }
    double d = out.proposal()[group.row(slot)] - out.nominal()[group.row(slot)];
    if (isFar(d)) {
      return farRows.hold(slot);
    }
    for (int constraint = 0; constraint < group.spec.constraintCount(); constraint++) {
      // y + S d + (Mbar / 2) d^2 = y(proposal) + (Mbar - y'') d^2 / 2
      double excess =
          (Math.max(0, rows.mbar(constraint)) + group.source.tailCurvature(constraint)) * d * d / 2
              + rows.rbar(constraint);
      if (!(fullHorizon.room(constraint, tail[slot]) > excess + solver.aim(constraint))) {
        return false;
      }
    }
    return true;
  }

  double tailPeak(int constraint, int slot) {
    return fullHorizon.peak(constraint, tail[slot]);
  }
}

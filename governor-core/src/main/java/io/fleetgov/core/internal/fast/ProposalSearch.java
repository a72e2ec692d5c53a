package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.Nominal;
import io.fleetgov.core.internal.textbook.RowRule;

/** The MNN-RG (eq. 15). */
final class ProposalSearch implements Search {
  final Linearisations predictions;

  private final Group group;
  private final Nominal nominal;

  ProposalSearch(Group group, Model model) {
    this.group = group;
    nominal = new Nominal(group.spec, model);
    predictions = new Linearisations(group, new RowRule(model), PredictionLength.of(group.plant));
  }

  @Override
  public void decide(DecisionBatch out) {
    propose(out);
    for (int slot = 0; slot < group.size(); slot++) {
      int row = group.row(slot);
      out.command()[row] = out.proposal()[row];
      out.status()[row] = Status.UNCHECKED;
    }
  }

  /** Predicts the nominals, and writes them and their proposals. */
  void propose(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      double command = nominal.command(group.state(slot), group.previous(slot), group.demand(slot));
      out.nominal()[group.row(slot)] = command;
      predictions.add(slot, command);
    }
    predictions.run(group.spec.horizonSteps() + 1);
    for (int slot = 0; slot < group.size(); slot++) {
      double solution = predictions.solution(slot);
      out.proposal()[group.row(slot)] = Double.isNaN(solution) ? group.previous(slot) : solution;
      out.predictions()[group.row(slot)] = 1;
    }
  }

  @Override
  public boolean isSettled(int slot) {
    return predictions.isSettled(slot);
  }
}

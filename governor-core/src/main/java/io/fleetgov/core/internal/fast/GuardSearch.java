package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.GuardRule;
import io.fleetgov.core.internal.textbook.Linearisation;

/** The guarded MNN-RG. */
final class GuardSearch implements Search {
  private final Group group;
  private final ProposalSearch proposals;
  private final Linearisations predictions;
  private final GuardRule rule;
  private final Bisections fallback;
  private final Outcome[] outcomes = new Outcome[Group.SLOTS];

  private enum Outcome {
    PREDICTING,
    DECIDED,
    ASKED_THE_PRG,
    UNSETTLED
  }

  GuardSearch(Group group, Model model) {
    this.group = group;
    proposals = new ProposalSearch(group, model);
    predictions = proposals.predictions;
    rule = new GuardRule(group.spec, predictions.solver, predictions.rule);
    fallback = new Bisections(group, GuardRule.FALLBACK_ITERATIONS);
  }

  @Override
  public void decide(DecisionBatch out) {
    proposals.propose(out);
    for (int slot = 0; slot < group.size(); slot++) {
      double proposal = out.proposal()[group.row(slot)];
      outcomes[slot] =
          proposal == predictions.command(slot) || !predictions.isSettled(slot)
              ? judge(slot, out)
              : tryNext(slot, proposal, out);
    }
    while (!predictions.isIdle()) {
      predictions.run(group.spec.horizonSteps() + 1);
      for (int slot = 0; slot < group.size(); slot++) {
        if (outcomes[slot] == Outcome.PREDICTING) {
          outcomes[slot] = judge(slot, out);
        }
      }
    }
    fallback.run();
    for (int slot = 0; slot < group.size(); slot++) {
      if (outcomes[slot] == Outcome.ASKED_THE_PRG) {
        fallback.write(slot, Status.FALLBACK, out);
      }
    }
  }

  @Override
  public boolean isSettled(int slot) {
    return outcomes[slot] != Outcome.UNSETTLED;
  }

  private Outcome tryNext(int slot, double command, DecisionBatch out) {
    predictions.add(slot, command);
    out.predictions()[group.row(slot)]++;
    return Outcome.PREDICTING;
  }

  private Outcome judge(int slot, DecisionBatch out) {
    if (!predictions.isSettled(slot)) {
      return Outcome.UNSETTLED;
    }
    int row = group.row(slot);
    Linearisation prediction = predictions.rows(slot);
    prediction.admissible = predictions.isAdmissible(slot);
    boolean isProposal = prediction.command == out.proposal()[row];
    for (int i = 0; isProposal && i < group.spec.constraintCount(); i++) {
      out.proposalPeak(i)[row] = predictions.peak(slot, i);
    }
    double next =
        rule.next(prediction, group.previous(slot), group.demand(slot), out.predictions()[row]);
    if (Double.isNaN(next)) {
      fallback.add(slot);
      return Outcome.ASKED_THE_PRG;
    } else if (next != prediction.command) {
      return tryNext(slot, next, out);
    }
    out.command()[row] = next;
    out.status()[row] = isProposal ? Status.CONFIRMED : Status.CORRECTED;
    return Outcome.DECIDED;
  }
}

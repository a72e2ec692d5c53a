package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.GuardRule;
import io.fleetgov.core.internal.textbook.Linearisation;

/**
 * The guarded MNN-RG. Its corrections are made on the short horizon, and its command's tail is
 * checked.
 */
final class GuardSearch implements Search {
  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final FullHorizonPredictions fullHorizon;
  private final ProposalSearch proposals;
  private final Linearisation prediction;
  private final GuardRule rule;
  private final Bisections fallback;
  private final int[] open = new int[Group.SLOTS];
  private int openCount;

  // By slot.
  private final double[] trial = new double[Group.SLOTS];
  private final int[] predictions = new int[Group.SLOTS];
  private final Outcome[] outcome = new Outcome[Group.SLOTS];
  private final int[] tail = new int[Group.SLOTS];

  private enum Outcome {
    STRAYED,
    STANDS,
    ASKED_THE_PRG
  }

  GuardSearch(
      Group group,
      ShortHorizonPredictions shortHorizon,
      FullHorizonPredictions fullHorizon,
      Model model) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    this.fullHorizon = fullHorizon;
    proposals = new ProposalSearch(group, shortHorizon, fullHorizon, model);
    prediction = proposals.prediction;
    rule = new GuardRule(group.spec, proposals.solver, proposals.rows);
    fallback = new Bisections(group, shortHorizon, fullHorizon, GuardRule.FALLBACK_ITERATIONS, 0);
  }

  @Override
  public void onShortHorizon(DecisionBatch out) {
    proposals.predictNominals(out);
    for (int slot = 0; slot < group.size(); slot++) {
      outcome[slot] = Outcome.STRAYED;
      predictions[slot] = 1;
      if (proposals.propose(slot, out)) {
        double proposal = out.proposal()[group.row(slot)];
        if (proposal == prediction.command) {
          judge(slot, out);
        } else {
          tryNext(slot, proposal);
        }
      }
    }
    proposals.checkFarRows();
    while (openCount > 0) {
      predictTrials(out);
    }
    fallback.run();
  }

  private void tryNext(int slot, double command) {
    trial[slot] = command;
    open[openCount++] = slot;
  }

  private void predictTrials(DecisionBatch out) {
    int pairs = openCount;
    for (int pair = 0; pair < pairs; pair++) {
      shortHorizon.addPair(open[pair], trial[open[pair]]);
    }
    shortHorizon.run();
    openCount = 0;
    for (int pair = 0; pair < pairs; pair++) {
      if (shortHorizon.linearise(pair, prediction)) {
        predictions[open[pair]]++;
        judge(open[pair], out);
      }
    }
  }

  private void judge(int slot, DecisionBatch out) {
    int row = group.row(slot);
    if (prediction.command == out.proposal()[row]) {
      for (int constraint = 0; constraint < prediction.peaks.length; constraint++) {
        out.proposalPeak(constraint)[row] = prediction.peaks[constraint];
      }
    }
    double next =
        rule.next(prediction, group.previous(slot), group.demand(slot), predictions[slot]);
    if (next == prediction.command) {
      outcome[slot] = Outcome.STANDS;
      tail[slot] = fullHorizon.add(slot, next, 0);
    } else if (Double.isNaN(next)) {
      outcome[slot] = Outcome.ASKED_THE_PRG;
      fallback.add(slot);
    } else {
      tryNext(slot, next);
    }
  }

  @Override
  public boolean settle(int slot, DecisionBatch out) {
    if (outcome[slot] == Outcome.STRAYED
        || !proposals.holdsOnTail(slot, out)
        || !completePeaks(slot, out)) {
      return false;
    }
    return outcome[slot] == Outcome.STANDS ? settleOwn(slot, out) : settleFallback(slot, out);
  }

  private boolean completePeaks(int slot, DecisionBatch out) {
    int row = group.row(slot);
    for (int constraint = 0; constraint < prediction.peaks.length; constraint++) {
      double[] peaks = out.proposalPeak(constraint);
      peaks[row] = Math.max(peaks[row], proposals.tailPeak(constraint, slot));
      if (Double.isNaN(peaks[row])) {
        return false;
      }
    }
    return true;
  }

  private boolean settleOwn(int slot, DecisionBatch out) {
    for (int constraint = 0; constraint < prediction.peaks.length; constraint++) {
      if (!(fullHorizon.room(constraint, tail[slot]) > 0)) {
        return false;
      }
    }
    int row = group.row(slot);
    out.command()[row] = fullHorizon.command(tail[slot]);
    out.status()[row] =
        out.command()[row] == out.proposal()[row] ? Status.CONFIRMED : Status.CORRECTED;
    out.predictions()[row] = predictions[slot];
    return true;
  }

  private boolean settleFallback(int slot, DecisionBatch out) {
    int row = group.row(slot);
    if (!Double.isNaN(fallback.command(slot))) {
      out.command()[row] = fallback.command(slot);
      out.status()[row] = Status.FALLBACK;
    }
    out.predictions()[row] = predictions[slot] + fallback.predictions(slot);
    return fallback.holdsOnTails(slot);
  }
}

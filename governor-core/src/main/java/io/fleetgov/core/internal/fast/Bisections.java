package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.PrgSearch;

/** The textbook PRG's trials (Algorithm 1), all of them, for many slots in step. */
final class Bisections implements Search {
  private final Group group;
  private final PeakPredictions trials;
  private final int iterations;
  private final int[] open = new int[Group.SLOTS];
  private int openCount;

  // By slot.
  private final double[] admissibleKappa = new double[Group.SLOTS];
  private final double[] inadmissibleKappa = new double[Group.SLOTS];
  private final double[] accepted = new double[Group.SLOTS];
  private final int[] acceptedSteps = new int[Group.SLOTS];
  private final int[] predictions = new int[Group.SLOTS];

  Bisections(Group group, int iterations) {
    this.group = group;
    this.iterations = PrgSearch.requireIterations(iterations);
    trials = PeakPredictions.forVerdicts(group);
  }

  @Override
  public void decide(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      add(slot);
    }
    run();
    for (int slot = 0; slot < group.size(); slot++) {
      write(slot, Status.CONFIRMED, out);
      out.proposal()[group.row(slot)] = out.command()[group.row(slot)];
    }
  }

  void add(int slot) {
    open[openCount++] = slot;
    admissibleKappa[slot] = 0;
    inadmissibleKappa[slot] = 1;
    accepted[slot] = Double.NaN;
    acceptedSteps[slot] = 0;
    predictions[slot] = 0;
  }

  /** Bisects the slots added since the last run. */
  void run() {
    while (openCount > 0) {
      int count = openCount;
      for (int i = 0; i < count; i++) {
        // A trial is nearer the limit than the last one accepted, and will hardly end sooner.
        trials.add(open[i], trial(open[i]), acceptedSteps[open[i]]);
      }
      trials.run(group.spec.horizonSteps() + 1);
      openCount = 0;
      for (int i = 0; i < count; i++) {
        if (narrow(open[i])) {
          open[openCount++] = open[i];
        }
      }
    }
  }

  /** Adds its predictions to a slot's row, and gives it the command and status if one was found. */
  void write(int slot, Status found, DecisionBatch out) {
    int row = group.row(slot);
    out.predictions()[row] += predictions[slot];
    if (!Double.isNaN(accepted[slot])) {
      out.command()[row] = accepted[slot];
      out.status()[row] = found;
    }
  }

  /** The demand first, then the middles, and the previous command if none of them would do. */
  private double kappa(int slot) {
    if (predictions[slot] == 0) {
      return 1;
    }
    return predictions[slot] < iterations
        ? (admissibleKappa[slot] + inadmissibleKappa[slot]) / 2
        : 0;
  }

  /** Eq. 5 in the textbook's expression, so that equal verdicts give a command of the same bits. */
  private double trial(int slot) {
    double previous = group.previous(slot);
    return predictions[slot] == 0
        ? group.demand(slot)
        : previous + kappa(slot) * (group.demand(slot) - previous);
  }

  /** Takes a trial's verdict, and says whether another trial is due. */
  private boolean narrow(int slot) {
    boolean admissible = trials.isAdmissible(slot);
    if (admissible) {
      accepted[slot] = trials.command(slot);
      acceptedSteps[slot] = trials.stepsTaken(slot);
      admissibleKappa[slot] = kappa(slot);
    } else {
      inadmissibleKappa[slot] = kappa(slot);
    }
    int made = ++predictions[slot];
    if (admissible && made == 1) {
      return false;
    }
    return made < iterations || (made == iterations && admissibleKappa[slot] == 0);
  }
}

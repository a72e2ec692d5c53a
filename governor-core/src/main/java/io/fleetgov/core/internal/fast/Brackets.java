package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.textbook.PrgSearch;

/**
 * Finds the limit in {@code kappa} by the secant method, so that a bisection need not predict the
 * trials on either side. That assumes one limit between an admissible previous command and the
 * demand; {@code docs/method.md} says what is known of the exceptions. From an inadmissible
 * previous command, nothing is assumed.
 */
final class Brackets {
  /** Nearly every limit is found in three. The bisection closes whatever gap is left. */
  private static final int MAX_ROUNDS = 5;

  private final Group group;
  private final ShortHorizonPredictions shortHorizon;

  /** A probe is two neighbouring values of kappa that the bisection could try, this far apart. */
  private final double spacing;

  private final int[] open = new int[Group.SLOTS];

  // By slot.
  private final double[] probe = new double[Group.SLOTS];
  private final double[] highestAdmissible = new double[Group.SLOTS];
  private final double[] lowestInadmissible = new double[Group.SLOTS];

  Brackets(Group group, ShortHorizonPredictions shortHorizon, int iterations) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    // Nearer than the paper's last step, the secant would be mostly rounding.
    spacing = Math.scalb(1.0, 1 - Math.min(iterations, PrgSearch.PAPER_ITERATIONS));
  }

  /** For slots whose demand is not admissible. */
  void find(int[] slots, int count) {
    for (int i = 0; i < count; i++) {
      open[i] = slots[i];
      probe[slots[i]] = 0;
      highestAdmissible[slots[i]] = Double.NEGATIVE_INFINITY;
      lowestInadmissible[slots[i]] = 1;
    }
    int openCount = count;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int pairs = openCount;
      for (int pair = 0; pair < pairs; pair++) {
        int slot = open[pair];
        shortHorizon.add(slot, group.command(slot, probe[slot]));
        shortHorizon.add(slot, group.command(slot, probe[slot] + spacing));
      }
      shortHorizon.run();
      openCount = 0;
      for (int pair = 0; pair < pairs; pair++) {
        if (narrow(open[pair], pair)) {
          open[openCount++] = open[pair];
        }
      }
    }
  }

  /** Takes a probe's verdicts, and says whether another probe is due. */
  private boolean narrow(int slot, int pair) {
    double kappa = probe[slot];
    if (!shortHorizon.isAdmissible(2 * pair)) {
      if (kappa == 0) {
        return false;
      }
      lowestInadmissible[slot] = kappa;
    } else if (shortHorizon.isAdmissible(2 * pair + 1)) {
      highestAdmissible[slot] = kappa + spacing;
    } else {
      highestAdmissible[slot] = kappa;
      lowestInadmissible[slot] = kappa + spacing;
    }
    double estimate = kappa + spacing * Math.floor(shortHorizon.firstCrossing(pair));
    probe[slot] =
        Math.max(highestAdmissible[slot], Math.min(lowestInadmissible[slot] - spacing, estimate));
    return lowestInadmissible[slot] - highestAdmissible[slot] > spacing;
  }

  boolean isKnownAdmissible(int slot, double kappa) {
    return kappa <= highestAdmissible[slot];
  }

  boolean isKnownInadmissible(int slot, double kappa) {
    return kappa >= lowestInadmissible[slot];
  }
}

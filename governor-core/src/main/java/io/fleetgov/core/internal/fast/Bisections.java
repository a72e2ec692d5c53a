package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Interval;

/** The textbook PRG's trials, for many slots in step, judged on the short horizon. */
final class Bisections {
  /** Of the window. Accepted trials that span more than this get a tail at each end. */
  private static final double NARROW_SHARE = 3e-3;

  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final FullHorizonPredictions fullHorizon;
  private final Brackets brackets;
  private final int iterations;
  private final int[] open = new int[Group.SLOTS];
  private int openCount;

  // By slot.
  private final double[] admissibleKappa = new double[Group.SLOTS];
  private final double[] inadmissibleKappa = new double[Group.SLOTS];
  private final double[] firstAccepted = new double[Group.SLOTS];
  private final double[] lastAccepted = new double[Group.SLOTS];
  private final int[] predictions = new int[Group.SLOTS];
  private final int[] firstTail = new int[Group.SLOTS];
  private final int[] lastTail = new int[Group.SLOTS];

  Bisections(
      Group group,
      ShortHorizonPredictions shortHorizon,
      FullHorizonPredictions fullHorizon,
      int iterations) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    this.fullHorizon = fullHorizon;
    this.iterations = iterations;
    brackets = new Brackets(group, shortHorizon, iterations);
  }

  void add(int slot) {
    open[openCount++] = slot;
    admissibleKappa[slot] = 0;
    inadmissibleKappa[slot] = 1;
    firstAccepted[slot] = Double.NaN;
    lastAccepted[slot] = Double.NaN;
    predictions[slot] = 0;
  }

  /** Bisects the slots added since the last run. */
  void run() {
    predictTrials();
    brackets.find(open, openCount);
    for (skipKnownTrials(); openCount > 0; skipKnownTrials()) {
      predictTrials();
    }
  }

  private void predictTrials() {
    int lanes = openCount;
    for (int lane = 0; lane < lanes; lane++) {
      shortHorizon.add(open[lane], trial(open[lane]));
    }
    shortHorizon.run();
    openCount = 0;
    for (int lane = 0; lane < lanes; lane++) {
      if (narrow(open[lane], shortHorizon.isAdmissible(lane))) {
        open[openCount++] = open[lane];
      }
    }
  }

  private void skipKnownTrials() {
    int count = openCount;
    openCount = 0;
    for (int i = 0; i < count; i++) {
      if (reachesUnknownTrial(open[i])) {
        open[openCount++] = open[i];
      }
    }
  }

  private boolean reachesUnknownTrial(int slot) {
    boolean admissible;
    do {
      admissible = brackets.isKnownAdmissible(slot, kappa(slot));
      if (!admissible && !brackets.isKnownInadmissible(slot, kappa(slot))) {
        return true;
      }
    } while (narrow(slot, admissible));
    return false;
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

  private double trial(int slot) {
    return predictions[slot] == 0 ? group.demand(slot) : group.command(slot, kappa(slot));
  }

  /** Takes a trial's verdict, and says whether another trial is due. */
  private boolean narrow(int slot, boolean admissible) {
    if (admissible) {
      lastAccepted[slot] = trial(slot);
      if (Double.isNaN(firstAccepted[slot])) {
        firstAccepted[slot] = lastAccepted[slot];
      }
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

  /** NaN if not even the previous command is admissible. */
  double command(int slot) {
    return lastAccepted[slot];
  }

  int predictions(int slot) {
    return predictions[slot];
  }

  /**
   * Asks for the slot's tails. One within {@code slack} of the command may stand in for its own.
   */
  void requestTails(int slot, double slack) {
    if (!Double.isNaN(command(slot))) {
      Interval window = group.spec.window();
      lastTail[slot] = fullHorizon.add(slot, lastAccepted[slot], slack);
      firstTail[slot] =
          span(slot) > NARROW_SHARE * (window.max() - window.min())
              ? fullHorizon.add(slot, firstAccepted[slot], 0)
              : FullHorizonPredictions.NONE;
    }
  }

  /**
   * Whether the tail is clear for every accepted trial, so that the textbook would have accepted
   * the same ones. A trial refused on the short horizon needs no such check.
   */
  boolean holdsOnTails(int slot) {
    if (Double.isNaN(command(slot))) {
      return true;
    }
    double span = span(slot);
    if (span > group.source.tailReach()) {
      return false;
    }
    double offset = Math.abs(fullHorizon.command(lastTail[slot]) - command(slot));
    for (int constraint = 0; constraint < group.spec.constraintCount(); constraint++) {
      double slope = group.source.tailSlope(constraint);
      double room = fullHorizon.room(constraint, lastTail[slot]) - slope * offset;
      // From one end y rises by at most slope * span, and between two by curvature * span^2 / 8.
      boolean clear =
          firstTail[slot] == FullHorizonPredictions.NONE
              ? room > slope * span
              : Math.min(room, fullHorizon.room(constraint, firstTail[slot]))
                  > group.source.tailCurvature(constraint) * span * span / 8;
      if (!clear) {
        return false;
      }
    }
    return true;
  }

  private double span(int slot) {
    return Math.abs(lastAccepted[slot] - firstAccepted[slot]);
  }
}

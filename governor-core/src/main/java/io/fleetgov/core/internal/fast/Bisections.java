package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Interval;
import java.util.Arrays;

/**
 * The textbook PRG's trials (Algorithm 1), for many slots in step, judged on the short horizon.
 *
 * <p>For each group, the calls come in this order:
 *
 * <ol>
 *   <li>{@link #add} for each slot to be bisected;
 *   <li>{@link #run} once, after which {@link #command} and {@link #predictions} answer;
 *   <li>{@link FullHorizonPredictions#run}, after which {@link #holdsOnTails} answers.
 * </ol>
 */
final class Bisections {
  /** Of the window. Accepted trials that span more than this get a tail at each end. */
  private static final double NARROW_SHARE = 3e-3;

  /** How far one slot's bisection has come. */
  private static final class Progress {
    double admissibleKappa;
    double inadmissibleKappa;
    double firstAccepted;
    double lastAccepted;
    int predictions;
    int firstTail;
    int lastTail;

    void restart() {
      admissibleKappa = 0;
      inadmissibleKappa = 1;
      firstAccepted = Double.NaN;
      lastAccepted = Double.NaN;
      predictions = 0;
    }

    double span() {
      return Math.abs(lastAccepted - firstAccepted);
    }
  }

  private final Group group;
  private final ShortHorizonPredictions shortHorizon;
  private final FullHorizonPredictions fullHorizon;
  private final Brackets brackets;
  private final int iterations;
  private final double tailSlack;
  private final Progress[] bySlot = new Progress[Group.SLOTS];
  private final int[] added = new int[Group.SLOTS];
  private final int[] open = new int[Group.SLOTS];
  private int addedCount;
  private int openCount;

  /**
   * A tail within {@code tailSlack} of an answer may stand in for its own. Above 0 that is for
   * labels alone: a command must get a tail of its own.
   */
  Bisections(
      Group group,
      ShortHorizonPredictions shortHorizon,
      FullHorizonPredictions fullHorizon,
      int iterations,
      double tailSlack) {
    this.group = group;
    this.shortHorizon = shortHorizon;
    this.fullHorizon = fullHorizon;
    this.iterations = iterations;
    this.tailSlack = tailSlack;
    brackets = new Brackets(group, shortHorizon, iterations);
    Arrays.setAll(bySlot, slot -> new Progress());
  }

  void add(int slot) {
    added[addedCount++] = slot;
    open[openCount++] = slot;
    bySlot[slot].restart();
  }

  /** Bisects the slots added since the last run, and asks for the tails of their answers. */
  void run() {
    predictTrials();
    brackets.find(open, openCount);
    for (skipKnownTrials(); openCount > 0; skipKnownTrials()) {
      predictTrials();
    }
    for (int i = 0; i < addedCount; i++) {
      requestTails(added[i]);
    }
    addedCount = 0;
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
    Progress progress = bySlot[slot];
    if (progress.predictions == 0) {
      return 1;
    }
    return progress.predictions < iterations
        ? (progress.admissibleKappa + progress.inadmissibleKappa) / 2
        : 0;
  }

  private double trial(int slot) {
    return bySlot[slot].predictions == 0 ? group.demand(slot) : group.command(slot, kappa(slot));
  }

  /** Takes a trial's verdict, and says whether another trial is due. */
  private boolean narrow(int slot, boolean admissible) {
    Progress progress = bySlot[slot];
    if (admissible) {
      progress.lastAccepted = trial(slot);
      if (Double.isNaN(progress.firstAccepted)) {
        progress.firstAccepted = progress.lastAccepted;
      }
      progress.admissibleKappa = kappa(slot);
    } else {
      progress.inadmissibleKappa = kappa(slot);
    }
    int made = ++progress.predictions;
    if (admissible && made == 1) {
      return false;
    }
    return made < iterations || (made == iterations && progress.admissibleKappa == 0);
  }

  /** NaN if not even the previous command is admissible. */
  double command(int slot) {
    return bySlot[slot].lastAccepted;
  }

  int predictions(int slot) {
    return bySlot[slot].predictions;
  }

  private void requestTails(int slot) {
    Progress progress = bySlot[slot];
    if (!Double.isNaN(command(slot))) {
      Interval window = group.spec.window();
      progress.lastTail = fullHorizon.add(slot, progress.lastAccepted, tailSlack);
      progress.firstTail =
          progress.span() > NARROW_SHARE * (window.max() - window.min())
              ? fullHorizon.add(slot, progress.firstAccepted, 0)
              : FullHorizonPredictions.NONE;
    }
  }

  /**
   * Whether the tail is clear for every accepted trial, so that the textbook would have accepted
   * the same ones. A trial refused on the short horizon needs no such check.
   */
  boolean holdsOnTails(int slot) {
    Progress progress = bySlot[slot];
    if (Double.isNaN(command(slot))) {
      return true;
    }
    double span = progress.span();
    if (span > group.source.tailReach()) {
      return false;
    }
    double offset = Math.abs(fullHorizon.command(progress.lastTail) - command(slot));
    for (int constraint = 0; constraint < group.spec.constraintCount(); constraint++) {
      double slope = group.source.tailSlope(constraint);
      double room = fullHorizon.room(constraint, progress.lastTail) - slope * offset;
      // From one end y rises by at most slope * span, and between two by curvature * span^2 / 8.
      boolean clear =
          progress.firstTail == FullHorizonPredictions.NONE
              ? room > slope * span
              : Math.min(room, fullHorizon.room(constraint, progress.firstTail))
                  > group.source.tailCurvature(constraint) * span * span / 8;
      if (!clear) {
        return false;
      }
    }
    return true;
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.modes.RestBound;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rounds of predictions, with at most one for each slot. They run side by side, a stretch of steps
 * at a time, and each leaves its lanes as soon as it has told what a subclass wants to know. Where
 * a prediction ends depends on that prediction alone, and never on its neighbours.
 *
 * <p>A slot's results stand until it is added again.
 */
abstract class Predictions {
  final Group group;

  /** Scratch for a lane's state. */
  final double[] state;

  /** The steps that the running predictions have covered. */
  int steps;

  private final int lanesEach;
  private final int[] running = new int[Group.SLOTS];
  private int runningCount;

  // By slot.
  private final double[] commands = new double[Group.SLOTS];
  private final double[][] peaks;
  private final int[] lastDoubtfulStep = new int[Group.SLOTS];
  private final boolean[] violated = new boolean[Group.SLOTS];
  private final boolean[] strayed = new boolean[Group.SLOTS];
  private final boolean[] complete = new boolean[Group.SLOTS];

  Predictions(Group group, int lanesEach) {
    this.group = group;
    this.lanesEach = lanesEach;
    state = new double[group.spec.stateCount()];
    peaks = new double[Group.SLOTS][group.spec.constraintCount()];
  }

  /** Looks at a prediction after each stretch, and says whether it can end. */
  abstract boolean canEnd(int slot, int lane, int stretchSteps);

  /** Returns the first of the prediction's lanes, for the caller to load. */
  final int begin(int slot, double command) {
    commands[slot] = command;
    Arrays.fill(peaks[slot], Double.NEGATIVE_INFINITY);
    lastDoubtfulStep[slot] = -1;
    violated[slot] = false;
    strayed[slot] = false;
    complete[slot] = false;
    running[runningCount] = slot;
    return lanesEach * runningCount++;
  }

  final boolean isIdle() {
    return runningCount == 0;
  }

  /** Runs those begun since the last round, for at most so many steps. */
  final void run(int maxSteps, double @Nullable [][][] stretchRows) {
    for (steps = 0; runningCount > 0; ) {
      int stretch = Math.min(group.stretchSteps, maxSteps - steps);
      group.kernel().run(lanesEach * runningCount, stretch, stretchRows);
      steps += stretch;
      // Downwards, so that the prediction which fills a gap has been looked at already.
      for (int place = runningCount - 1; place >= 0; place--) {
        int slot = running[place];
        takeStretch(slot, lanesEach * place);
        if (strayed[slot] || canEnd(slot, lanesEach * place, stretch) || steps == maxSteps) {
          retire(place);
        }
      }
    }
  }

  private void takeStretch(int slot, int lane) {
    Kernel kernel = group.kernel();
    double[] own = peaks[slot];
    for (int i = 0; i < own.length; i++) {
      double peak = kernel.peak(i, lane);
      own[i] = peak > own[i] ? peak : own[i];
      if (peak >= -group.errorBounds[i]) {
        lastDoubtfulStep[slot] = steps - 1;
        violated[slot] |= peak > group.errorBounds[i];
      }
    }
    strayed[slot] = kernel.hasStrayed(lane) || kernel.hasStrayed(lane + lanesEach - 1);
    complete[slot] |= steps > group.spec.horizonSteps() && !strayed[slot];
  }

  private void retire(int place) {
    int last = --runningCount;
    if (place != last) {
      running[place] = running[last];
      for (int lane = 0; lane < lanesEach; lane++) {
        group.kernel().move(lanesEach * last + lane, lanesEach * place + lane);
      }
    }
  }

  /** The early end: whether no later step can violate, or make a violation deeper than it is. */
  final boolean completes(int slot, int lane) {
    RestBound rest = group.rest;
    if (complete[slot] || rest == null || !rest.find(stateOf(slot, lane, state), commands[slot])) {
      return complete[slot];
    }
    double[] own = peaks[slot];
    for (int i = 0; i < own.length; i++) {
      if (!(rest.of(i) <= 0 || rest.of(i) <= own[i])) {
        return false;
      }
    }
    for (int i = 0; i < own.length; i++) {
      own[i] = Math.max(own[i], rest.of(i));
    }
    complete[slot] = true;
    return true;
  }

  /** Fills in a lane's state, with the slot's own values for those that do not move. */
  final double[] stateOf(int slot, int lane, double[] into) {
    double[] start = group.state(slot);
    for (int i = 0; i < into.length; i++) {
      into[i] = start[i];
    }
    group.kernel().copyState(lane, into);
    return into;
  }

  final double command(int slot) {
    return commands[slot];
  }

  /** Over the whole horizon once it is complete: exact above 0, and otherwise an upper bound. */
  final double peak(int slot, int constraint) {
    return peaks[slot][constraint];
  }

  final boolean hasViolated(int slot) {
    return violated[slot];
  }

  final boolean hasStrayed(int slot) {
    return strayed[slot];
  }

  /** Whether it covers the horizon, by its steps or by the early end. */
  final boolean isComplete(int slot) {
    return complete[slot];
  }

  /** Whether it shows beyond doubt that its command is admissible. This takes no further step. */
  final boolean confirms(int slot) {
    return complete[slot]
        && lastDoubtfulStep[slot] < 0
        && group.plain.keepsSteadyMargin(commands[slot]);
  }

  /**
   * The textbook's verdict. The plain equations predict the steps that the kernel left in doubt.
   */
  final boolean isAdmissible(int slot) {
    if (violated[slot]) {
      return false;
    } else if (complete[slot] && lastDoubtfulStep[slot] < 0) {
      return group.plain.keepsSteadyMargin(commands[slot]);
    }
    int lastStep = complete[slot] ? lastDoubtfulStep[slot] : group.spec.horizonSteps();
    return group.plain.isAdmissibleUpTo(lastStep, group.state(slot), commands[slot]);
  }
}

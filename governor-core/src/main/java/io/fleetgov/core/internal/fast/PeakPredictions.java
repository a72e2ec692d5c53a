package io.fleetgov.core.internal.fast;

/** Predictions with no slopes. */
final class PeakPredictions extends Predictions {
  private final boolean endAtViolation;

  // By slot.
  private final int[] leastSteps = new int[Group.SLOTS];
  private final int[] stepsTaken = new int[Group.SLOTS];

  private PeakPredictions(Group group, boolean endAtViolation) {
    super(group, 1);
    this.endAtViolation = endAtViolation;
  }

  /** They go on past a violation, until its depth is known. */
  static PeakPredictions forPeaks(Group group) {
    return new PeakPredictions(group, false);
  }

  static PeakPredictions forVerdicts(Group group) {
    return new PeakPredictions(group, true);
  }

  void add(int slot, double command) {
    add(slot, command, 0);
  }

  /** Spares the test for an early end until so many steps are done. */
  void add(int slot, double command, int least) {
    leastSteps[slot] = least;
    group.load(begin(slot, command), slot, command);
  }

  void run(int maxSteps) {
    run(maxSteps, null);
  }

  @Override
  boolean canEnd(int slot, int lane, int stretchSteps) {
    stepsTaken[slot] = steps;
    return (endAtViolation && hasViolated(slot))
        || (steps >= leastSteps[slot] && completes(slot, lane));
  }

  int stepsTaken(int slot) {
    return stepsTaken[slot];
  }
}

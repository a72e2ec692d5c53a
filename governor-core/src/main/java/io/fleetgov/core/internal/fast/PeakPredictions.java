package io.fleetgov.core.internal.fast;

/** Predictions with no slopes. */
final class PeakPredictions extends Predictions {
  private final boolean endAtViolation;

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
    group.load(begin(slot, command), slot, command);
  }

  void run(int maxSteps) {
    run(maxSteps, null);
  }

  @Override
  boolean canEnd(int slot, int lane, int stretchSteps) {
    return (endAtViolation && hasViolated(slot)) || completes(slot, lane);
  }
}

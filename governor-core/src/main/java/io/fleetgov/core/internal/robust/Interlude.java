package io.fleetgov.core.internal.robust;

/**
 * The time between two samples, cut into steps no longer than the plant's, with the command taken
 * to be applied during each. A log that is slower than the plant does not show those commands, so
 * they lie on a line between the two that it does show. It belongs to one thread.
 */
public final class Interlude {
  /** Of a step. Times are rounded in a log, and jitter on board. */
  private static final double SLACK = 0.02;

  private final double plantStepS;
  private int steps;
  private double stepS;
  private double first;
  private double perStep;

  public Interlude(double plantStepS) {
    this.plantStepS = plantStepS;
  }

  /** Whole steps under one command. */
  void hold(int wholeSteps, double command) {
    steps = wholeSteps;
    stepS = plantStepS;
    first = command;
    perStep = 0;
  }

  /**
   * From one sample to a later one. Each has the command of the step before it, and that which was
   * applied at it, which is NaN if it is not known.
   */
  public void span(
      double elapsedS, double lastPrevious, double lastApplied, double previous, double applied) {
    double inSteps = elapsedS / plantStepS;
    steps = Math.max(1, (int) Math.ceil(inSteps - SLACK));
    stepS = Math.abs(inSteps - steps) < SLACK ? plantStepS : elapsedS / steps;
    if (steps == 1) {
      perStep = 0;
      first = previous;
    } else if (Double.isNaN(lastApplied + applied)) {
      perStep = (previous - lastPrevious) / steps;
      first = lastPrevious + perStep;
    } else {
      perStep = (applied - lastApplied) / steps;
      first = lastApplied;
    }
  }

  public int steps() {
    return steps;
  }

  public double stepS() {
    return stepS;
  }

  public double command(int step) {
    return first + step * perStep;
  }

  /** How far the command moved at times that are not known. */
  double unseenChange() {
    return Math.abs(steps * perStep);
  }
}

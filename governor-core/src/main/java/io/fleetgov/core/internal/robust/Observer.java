package io.fleetgov.core.internal.robust;

import io.fleetgov.core.SampleBatch;

/** Turns one vehicle's measurements, taken in order, into the samples that its governor sees. */
public interface Observer {
  /** The index of no state. */
  int NONE = -1;

  /** Fills sample {@code index} of a batch. */
  void observe(
      double timeS,
      double[] measured,
      double previous,
      double demand,
      SampleBatch samples,
      int index);

  /**
   * The standard deviation of a linear function of the last sample's state. A measurement that is
   * passed on as it is counts as exact.
   */
  default double deviationAlong(double[] gradient) {
    return 0;
  }

  /** A state whose last measurement was far from what the equations expected, or {@link #NONE}. */
  default int implausibleState() {
    return NONE;
  }
}

package io.fleetgov.core.internal.robust;

import io.fleetgov.core.SampleBatch;
import java.util.Arrays;

/** Turns one vehicle's measurements, taken in order, into the samples that its governor sees. */
public interface Observer {
  /** The index of no sensor. */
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
   * Writes each constraint's standard deviation at the last sample, under a command. A measurement
   * that is passed on as it is counts as exact.
   */
  default void deviations(double command, double[] deviations) {
    Arrays.fill(deviations, 0);
  }

  /** False if it passes measurements on as they are. */
  default boolean estimates() {
    return false;
  }

  /** Whether an estimator had nothing before the last sample to go on, or left it out. */
  default boolean hasJustStarted() {
    return false;
  }

  /** A sensor whose last reading was far from what the equations expected, or {@link #NONE}. */
  default int implausibleSensor() {
    return NONE;
  }

  /** A constraint's value at the last sample, less that at an earlier prediction; or NaN. */
  default double predictionError(int constraint) {
    return Double.NaN;
  }
}

package io.fleetgov.core;

/**
 * Picks commands between the previous command and the demand. {@link Governors} makes them.
 *
 * <p>A governor keeps no memory of earlier samples, only scratch space, so it belongs to one thread
 * and can serve any number of vehicles.
 */
public interface Governor {
  /**
   * Decides every sample of a batch. A demand outside the plant's window is clamped to it, and one
   * that is NaN leaves the previous command in place with {@link Status#HELD}.
   */
  void decide(SampleBatch samples, DecisionBatch decisions);
}

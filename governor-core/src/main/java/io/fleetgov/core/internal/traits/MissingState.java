package io.fleetgov.core.internal.traits;

import java.util.function.Supplier;

/**
 * A state that a log may lack, and how the plant makes up for it.
 *
 * @param index its place in the state
 * @param signalRole the role of a column from which it follows exactly
 * @param recoveredNote tells a user that it came from that column
 * @param estimatedNote tells a user that it is an estimate
 * @param reconstructions a new one for each vehicle
 */
public record MissingState(
    int index,
    String signalRole,
    String recoveredNote,
    String estimatedNote,
    Supplier<Reconstruction> reconstructions) {

  /** Finds one vehicle's missing state. Its place in {@code state} plays no part. */
  public interface Reconstruction {
    /** Exactly, from the signal under the command that was applied. */
    double recover(double[] state, double applied, double signal);

    /** From this sample and those before it, which come in the log's order. */
    double estimate(double timeS, double[] state, double previous);
  }
}

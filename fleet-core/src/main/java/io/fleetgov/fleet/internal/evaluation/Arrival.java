package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.TelemetryFrame;
import java.util.stream.IntStream;

/**
 * The samples of a telemetry frame that are to be decided.
 *
 * @param places their indices in the frame, which must rise
 * @param duplicates the frame's samples that were dropped as seen before
 * @param late whether later samples of the vehicle have been decided
 */
@SuppressWarnings("ArrayRecordComponent") // Arrivals are never compared.
public record Arrival(TelemetryFrame frame, int[] places, int duplicates, boolean late) {
  /** All of a frame that comes once, and in its turn. */
  public static Arrival whole(TelemetryFrame frame) {
    return new Arrival(frame, IntStream.range(0, frame.getTimeS().size()).toArray(), 0, false);
  }
}

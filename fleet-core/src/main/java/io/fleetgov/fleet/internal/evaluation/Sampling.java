package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Sha256;

/**
 * Which frames get the shadow's work. The choice depends on the frame alone, so a frame that is
 * read again after a crash, or by another governor, gets the same.
 *
 * @param labelShare of all frames, those that get labels, candidates and a judged applied command
 * @param baselineShare of those, the ones that also get the governor with no network
 */
public record Sampling(double labelShare, double baselineShare) {
  public static final Sampling DEFAULT = new Sampling(1, 0.05);

  /** Frames that start within one such run of a trip go together, so that traces have length. */
  private static final int RUN_SAMPLES = 100;

  public FrameEvaluator.Depth depthOf(TelemetryFrame frame) {
    double rank =
        Sha256.fraction(
            frame.getVehicleId()
                + "\0"
                + frame.getTripId()
                + "\0"
                + frame.getFirstSequence() / RUN_SAMPLES);
    if (rank >= labelShare) {
      return FrameEvaluator.Depth.DECIDED;
    }
    return rank < labelShare * baselineShare
        ? FrameEvaluator.Depth.WITH_BASELINE
        : FrameEvaluator.Depth.LABELLED;
  }
}

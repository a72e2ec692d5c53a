package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import org.jspecify.annotations.Nullable;

/** Why a telemetry record, or some of its samples, go to the dead letters. */
final class RefusedFrameException extends Exception {
  private static final long serialVersionUID = 1L;

  final DeadLetterReason reason;
  final int samples;

  /** Where the reasons, which released readers fix, are too coarse. */
  final @Nullable VehicleFault fault;

  /** For a whole frame, or for a record that could not be decoded. */
  RefusedFrameException(DeadLetterReason reason, String detail, @Nullable TelemetryFrame frame) {
    this(reason, detail, frame == null ? 0 : frame.getTimeS().size(), null);
  }

  RefusedFrameException(
      DeadLetterReason reason, String detail, int samples, @Nullable VehicleFault fault) {
    super(detail);
    this.reason = reason;
    this.samples = samples;
    this.fault = fault;
  }

  FrameFaults faults() {
    return fault == null ? new FrameFaults() : new FrameFaults().add(fault, samples);
  }
}

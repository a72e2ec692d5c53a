package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import org.jspecify.annotations.Nullable;

/** Why a telemetry record goes to the dead letters. */
final class RefusedFrameException extends Exception {
  private static final long serialVersionUID = 1L;

  final DeadLetterReason reason;
  final int samples;

  RefusedFrameException(DeadLetterReason reason, String detail, @Nullable TelemetryFrame frame) {
    super(detail);
    this.reason = reason;
    samples = frame == null ? 0 : frame.getTimeS().size();
  }
}

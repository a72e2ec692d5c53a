package io.fleetgov.stream.internal;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** How far a vehicle's {@code trip_start} can be believed, by the governor's own clock. */
final class VehicleClock {
  private static final Duration SLACK = Duration.ofMinutes(5);
  private static final Instant OLDEST_SET = Instant.parse("2000-01-01T00:00:00Z");

  /** An older trip that only now begins to arrive is rarer than a clock that was put back. */
  private static final Duration LONGEST_DELAY = Duration.ofDays(1);

  private VehicleClock() {}

  static boolean isAhead(Instant tripStart, Instant now) {
    return tripStart.isAfter(now.plus(SLACK));
  }

  /**
   * Whether a trip that seems to be before a vehicle's latest is after it, on a clock that has
   * jumped.
   */
  static boolean hasJumpedBack(
      Instant latestStart,
      Instant latestHeard,
      TelemetryFrame frame,
      boolean isNewTrip,
      Instant now) {
    Instant start = frame.getTripStart();
    if (isAhead(latestStart, latestHeard)) {
      return isNewTrip || !isAhead(start, now);
    }
    return isNewTrip && frame.getFirstSequence() == 0 && start.isBefore(now.minus(LONGEST_DELAY));
  }

  static Optional<VehicleFault> faultOf(TelemetryFrame frame, Instant now) {
    if (isAhead(frame.getTripStart(), now)) {
      return Optional.of(VehicleFault.CLOCK_AHEAD);
    }
    return frame.getTripStart().isBefore(OLDEST_SET)
        ? Optional.of(VehicleFault.CLOCK_UNSET)
        : Optional.empty();
  }
}

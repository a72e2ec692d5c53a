package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.EstimatorState;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.schemas.Wire;
import java.time.Instant;
import java.util.Collections;

/**
 * One vehicle's latest sample, estimator and running totals. A late frame adds to the totals alone.
 */
final class VehicleMemory implements FrameSummariser.EstimatorStore {
  private final VehicleState state;

  private VehicleMemory(VehicleState state) {
    this.state = state;
  }

  static VehicleMemory of(VehicleState stored) {
    return new VehicleMemory(stored);
  }

  /** At the start of a frame's trip. */
  static VehicleMemory blank(TelemetryFrame frame) {
    return new VehicleMemory(
        VehicleState.newBuilder()
            .setTripId(frame.getTripId())
            .setTripStart(frame.getTripStart())
            .setLastSequence(-1)
            .setLastCommandA(Double.NaN)
            .setUpdated(Instant.EPOCH)
            .setSamplesDecided(0)
            .setSamplesOutsideEnvelope(0)
            .setSamplesLate(0)
            .setSamplesDuplicate(0)
            .build());
  }

  byte[] encode(Instant now) {
    state.setUpdated(now);
    return Wire.VEHICLE_STATE.encode(state);
  }

  /** Whether all of a frame's new samples come before the vehicle's latest. */
  boolean isLate(TelemetryFrame frame, int[] fresh, boolean isNewTrip, Instant now) {
    if (fresh.length == 0) {
      return false;
    }
    return frame.getTripId().equals(state.getTripId())
        ? frame.getFirstSequence() + fresh[fresh.length - 1] < state.getLastSequence()
        : frame.getTripStart().isBefore(state.getTripStart())
            && !VehicleClock.hasJumpedBack(
                state.getTripStart(), state.getUpdated(), frame, isNewTrip, now);
  }

  @Override
  public Estimator.Memory estimator() {
    EstimatorState stored = state.getEstimator();
    return new Estimator.Memory(
        stored.getTimeS(),
        stored.getSamples(),
        stored.getEstimate(),
        stored.getCovariance(),
        stored.getPredicted());
  }

  @Override
  public void keep(Estimator.Memory memory) {
    state.setEstimator(
        new EstimatorState(
            memory.timeS(),
            memory.samples(),
            memory.estimate(),
            memory.covariance(),
            memory.predicted()));
  }

  void remember(TelemetryFrame frame, DecisionFrame decisions) {
    int samples = decisions.getSequence().size();
    int outside = Collections.frequency(decisions.getStatus(), DecisionStatus.OUTSIDE_ENVELOPE);
    state.setSamplesDecided(state.getSamplesDecided() + samples - outside);
    state.setSamplesOutsideEnvelope(state.getSamplesOutsideEnvelope() + outside);
    state.setSamplesDuplicate(state.getSamplesDuplicate() + decisions.getDuplicates());
    if (decisions.getLate()) {
      state.setSamplesLate(state.getSamplesLate() + samples);
    } else if (samples > 0) {
      state.setTripId(frame.getTripId());
      state.setTripStart(frame.getTripStart());
      state.setLastSequence(decisions.getSequence().get(samples - 1));
      decisions.getCommandA().stream().filter(Double::isFinite).forEach(state::setLastCommandA);
    }
  }
}

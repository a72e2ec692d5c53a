package io.fleetgov.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets only well-formed, finite telemetry of the governor's plant through. */
final class FrameCheck {
  private final PlantSpec plant;

  FrameCheck(PlantSpec plant) {
    this.plant = plant;
  }

  TelemetryFrame decode(byte @Nullable [] key, byte @Nullable [] value)
      throws RefusedFrameException {
    TelemetryFrame frame;
    try {
      frame = Wire.TELEMETRY.decode(value);
    } catch (UnreadableRecordException e) {
      throw new RefusedFrameException(
          DeadLetterReason.UNDECODABLE, String.valueOf(e.getMessage()), null);
    }
    requirePlant(frame);
    requireIdentity(key, frame);
    requireColumns(frame);
    return frame;
  }

  private void requirePlant(TelemetryFrame frame) throws RefusedFrameException {
    if (!plant.isNamedBy(frame.getPlantId(), frame.getPlantHash())) {
      throw new RefusedFrameException(
          DeadLetterReason.UNKNOWN_PLANT,
          Text.format(
              "the plant is %s with hash %s, but this governor runs '%s' with hash '%s'",
              Text.quote(frame.getPlantId()),
              Text.quote(frame.getPlantHash()),
              plant.id(),
              plant.parameterHash()),
          frame);
    }
  }

  private static void requireIdentity(byte @Nullable [] key, TelemetryFrame frame)
      throws RefusedFrameException {
    for (String id : List.of(frame.getVehicleId(), frame.getTripId())) {
      if (id.isEmpty() || id.length() > FrameLimits.MAX_ID_CHARS) {
        throw malformed(
            "vehicle_id and trip_id need 1 to " + FrameLimits.MAX_ID_CHARS + " characters", frame);
      }
    }
    // Under another key the frame may be on a partition that does not hold its vehicle's state.
    if (!Arrays.equals(key, frame.getVehicleId().getBytes(UTF_8))) {
      throw malformed("the key is not the vehicle_id, " + Text.quote(frame.getVehicleId()), frame);
    }
    long first = frame.getFirstSequence();
    if (first < 0 || first > Long.MAX_VALUE - FrameLimits.MAX_SAMPLES) {
      throw malformed("first_sequence is out of range: " + first, frame);
    }
  }

  private void requireColumns(TelemetryFrame frame) throws RefusedFrameException {
    int samples = frame.getTimeS().size();
    if (samples < 1 || samples > FrameLimits.MAX_SAMPLES) {
      throw malformed(
          "a frame needs 1 to " + FrameLimits.MAX_SAMPLES + " samples, not " + samples, frame);
    }
    if (frame.getState().size() != plant.stateCount()) {
      throw malformed(
          "state has " + frame.getState().size() + " columns for " + plant.stateNames(), frame);
    }
    requireColumn("time_s", frame.getTimeS(), frame);
    for (int variable = 0; variable < plant.stateCount(); variable++) {
      requireColumn(plant.states().get(variable).name(), frame.getState().get(variable), frame);
    }
    requireColumn("previous_a", frame.getPreviousA(), frame);
    requireColumn("demand_a", frame.getDemandA(), frame);
    if (!frame.getAppliedA().isEmpty()) {
      requireColumn("applied_a", frame.getAppliedA(), frame);
    }
  }

  private static void requireColumn(String name, List<Double> column, TelemetryFrame frame)
      throws RefusedFrameException {
    int samples = frame.getTimeS().size();
    if (column.size() != samples) {
      throw malformed(
          name + " has " + column.size() + " values for " + samples + " samples", frame);
    }
    for (int sample = 0; sample < samples; sample++) {
      if (!Double.isFinite(column.get(sample))) {
        throw new RefusedFrameException(
            DeadLetterReason.NON_FINITE,
            name
                + " is "
                + column.get(sample)
                + " at sequence "
                + (frame.getFirstSequence() + sample),
            frame);
      }
    }
  }

  private static RefusedFrameException malformed(String detail, TelemetryFrame frame) {
    return new RefusedFrameException(DeadLetterReason.MALFORMED, detail, frame);
  }
}

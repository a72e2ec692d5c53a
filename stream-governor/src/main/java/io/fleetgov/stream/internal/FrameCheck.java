package io.fleetgov.stream.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.format.FrameLimits;
import io.fleetgov.stream.internal.registry.WriterSchema;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Lets only well-formed telemetry of the governor's plant through. */
final class FrameCheck {
  private final PlantSpec plant;

  FrameCheck(PlantSpec plant) {
    this.plant = plant;
  }

  TelemetryFrame decode(byte @Nullable [] key, byte @Nullable [] value, Headers headers)
      throws RefusedFrameException {
    if (value != null && value.length > FrameLimits.MAX_BYTES) {
      throw new RefusedFrameException(
          DeadLetterReason.UNDECODABLE,
          "the value is larger than " + (FrameLimits.MAX_BYTES >> 20) + " MiB, and was not decoded",
          0,
          VehicleFault.TOO_LARGE);
    }
    TelemetryFrame frame;
    try {
      frame = WriterSchema.decode(value, headers);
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
      throw new RefusedFrameException(
          DeadLetterReason.MALFORMED,
          "a frame needs 1 to " + FrameLimits.MAX_SAMPLES + " samples, not " + samples,
          samples,
          samples < 1 ? null : VehicleFault.TOO_LARGE);
    }
    if (frame.getState().size() != plant.stateCount()) {
      throw malformed(
          "state has " + frame.getState().size() + " columns for " + plant.stateNames(), frame);
    }
    for (Map.Entry<String, List<Double>> column : columnsOf(frame).entrySet()) {
      if (column.getValue().size() != samples) {
        throw malformed(
            column.getKey()
                + " has "
                + column.getValue().size()
                + " values for "
                + samples
                + " samples",
            frame);
      }
    }
  }

  /** The places of the samples whose every number is finite. {@code refuse} hears of any others. */
  int[] finiteSamples(TelemetryFrame frame, Consumer<RefusedFrameException> refuse) {
    int samples = frame.getTimeS().size();
    BitSet bad = new BitSet();
    String first = "";
    for (Map.Entry<String, List<Double>> column : columnsOf(frame).entrySet()) {
      for (int sample = 0; sample < samples; sample++) {
        double value = column.getValue().get(sample);
        if (!Double.isFinite(value)) {
          first =
              bad.isEmpty()
                  ? column.getKey()
                      + " is "
                      + value
                      + " at sequence "
                      + (frame.getFirstSequence() + sample)
                  : first;
          bad.set(sample);
        }
      }
    }
    if (!bad.isEmpty()) {
      String kept =
          bad.cardinality() == samples
              ? ""
              : "; the " + (samples - bad.cardinality()) + " finite samples are kept";
      refuse.accept(
          new RefusedFrameException(
              DeadLetterReason.NON_FINITE, first + kept, bad.cardinality(), null));
    }
    return IntStream.range(0, samples).filter(sample -> !bad.get(sample)).toArray();
  }

  private Map<String, List<Double>> columnsOf(TelemetryFrame frame) {
    Map<String, List<Double>> columns = new LinkedHashMap<>();
    columns.put("time_s", frame.getTimeS());
    for (int variable = 0; variable < plant.stateCount(); variable++) {
      columns.put(plant.states().get(variable).name(), frame.getState().get(variable));
    }
    columns.put("previous_a", frame.getPreviousA());
    columns.put("demand_a", frame.getDemandA());
    if (!frame.getAppliedA().isEmpty()) {
      columns.put("applied_a", frame.getAppliedA());
    }
    return columns;
  }

  private static RefusedFrameException malformed(String detail, TelemetryFrame frame) {
    return new RefusedFrameException(DeadLetterReason.MALFORMED, detail, frame);
  }
}

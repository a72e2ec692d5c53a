package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.model.ModelSource;
import java.time.Instant;
import java.util.function.Function;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Joins the checks, the per-vehicle state and the shadow for one partition of telemetry. */
final class GovernorProcessor extends ContextualProcessor<byte[], byte[], String, byte[]> {
  private final FrameCheck check;
  private final FrameEvaluator evaluator;

  private final Governing governing;

  GovernorProcessor(Governing governing, ModelSource models) {
    this.governing = governing;
    check = new FrameCheck(governing.feedback().plant().spec());
    evaluator = new FrameEvaluator(governing.feedback(), models, governing.sampling());
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    super.init(context);
    expire(GovernorTopology.TRIPS_STORE, stored -> Wire.TRIP_STATE.decode(stored).getUpdated());
    expire(
        GovernorTopology.VEHICLES_STORE, stored -> Wire.VEHICLE_STATE.decode(stored).getUpdated());
  }

  private void expire(String store, Function<byte[], Instant> updatedAt) {
    context()
        .schedule(
            StateExpiry.INTERVAL,
            PunctuationType.WALL_CLOCK_TIME,
            new StateExpiry(context().getStateStore(store), updatedAt, governing.memory()));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long startNs = System.nanoTime();
    try {
      DecisionFrame decisions =
          govern(check.decode(record.key(), record.value()), record.timestamp());
      governing.listener().decided(decisions, System.nanoTime() - startNs);
    } catch (RefusedFrameException refusal) {
      DeadLetter letter = DeadLetters.of(refusal, record, context().recordMetadata().orElseThrow());
      emit(Topics.DEAD_LETTERS, null, Wire.DEAD_LETTER.encode(letter), record.timestamp());
      governing.listener().refused(letter);
    }
  }

  /** Whatever can refuse the frame comes before the first write, since nothing undoes a write. */
  private DecisionFrame govern(TelemetryFrame frame, long timestampMs)
      throws RefusedFrameException {
    KeyValueStore<String, byte[]> vehicles =
        context().getStateStore(GovernorTopology.VEHICLES_STORE);
    KeyValueStore<String, byte[]> trips = context().getStateStore(GovernorTopology.TRIPS_STORE);
    String vehicleId = frame.getVehicleId();
    // The length keeps vehicle "a:b", trip "c" apart from vehicle "a", trip "b:c".
    String tripKey = vehicleId.length() + ":" + vehicleId + ":" + frame.getTripId();

    SeenSequences seen = SeenSequences.decode(trips.get(tripKey));
    int[] fresh = seen.add(frame.getFirstSequence(), frame.getTimeS().size());
    if (seen.isTooFragmented()) {
      throw new RefusedFrameException(
          DeadLetterReason.MALFORMED,
          "the trip has over " + SeenSequences.MAX_RANGES + " holes in its sequence numbers",
          frame);
    }
    VehicleMemory vehicle = VehicleMemory.decode(vehicles.get(vehicleId), frame);
    FrameEvaluator.Result result = evaluator.evaluate(frame, fresh, vehicle);
    DecisionFrame decisions = result.decisions();
    vehicle.remember(frame, decisions);

    Instant now = Instant.ofEpochMilli(timestampMs);
    vehicles.put(vehicleId, vehicle.encode(now));
    if (fresh.length > 0) {
      trips.put(tripKey, seen.encode(now));
    }
    emit(Topics.DECISIONS, vehicleId, Wire.DECISION.encode(decisions), timestampMs);
    LabelFrame labels = result.labels();
    if (labels != null) {
      emit(Topics.LABELS, vehicleId, Wire.LABEL.encode(labels), timestampMs);
    }
    return decisions;
  }

  private void emit(String topic, @Nullable String key, byte[] value, long timestampMs) {
    context().forward(new Record<>(key, value, timestampMs), topic);
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.Arrival;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.evaluation.WorkBudget;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.kafka.internal.BudgetHeader;
import io.fleetgov.kafka.internal.FaultHeader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the checks, the per-vehicle state and the shadow for one partition of telemetry. */
final class GovernorProcessor extends ContextualProcessor<byte[], byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(GovernorProcessor.class);

  private final FrameCheck check;
  private final BudgetedEvaluator evaluator;
  private final GovernorSettings settings;
  private final FrameSummariser summariser;
  private final SummaryHandover handover;
  private final int samplesInADecision;

  private record Governed(BudgetedEvaluator.Result result, FrameSummariser.Summed sums) {}

  GovernorProcessor(
      GovernorSettings settings, ModelSource models, WorkBudget budget, SummaryHandover handover) {
    this.handover = handover;
    summariser = new FrameSummariser(settings.estimation().plant());
    this.settings = settings;
    check = new FrameCheck(settings.estimation().plant().spec());
    evaluator = new BudgetedEvaluator(settings, models, budget);
    samplesInADecision = RecordSizes.samplesInADecision(settings.estimation().plant().spec());
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    super.init(context);
    expire(GovernorTopology.TRIPS_STORE, StoredState.TRIPS);
    expire(GovernorTopology.VEHICLES_STORE, StoredState.VEHICLES);
  }

  private void expire(String store, StoredState<?> entries) {
    context()
        .schedule(
            StateExpiry.INTERVAL,
            PunctuationType.WALL_CLOCK_TIME,
            new StateExpiry(store(store), entries, settings.memory()));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long startNs = System.nanoTime();
    List<RefusedFrameException> refusals = new ArrayList<>();
    try {
      TelemetryFrame frame = check.decode(record.key(), record.value(), record.headers());
      int[] finite = check.finiteSamples(frame, refusals::add);
      if (finite.length > 0) {
        for (Governed governed :
            govern(frame, finite, Instant.ofEpochMilli(record.timestamp()), refusals)) {
          emit(governed, record.timestamp());
          settings.listener().decided(governed.sums.summary(), System.nanoTime() - startNs);
          startNs = System.nanoTime();
        }
      }
    } catch (RefusedFrameException whole) {
      refusals = List.of(whole);
    }
    for (RefusedFrameException refusal : refusals) {
      DeadLetter letter = DeadLetters.of(refusal, record, context().recordMetadata().orElseThrow());
      context()
          .forward(
              new Record<>(
                  null,
                  Wire.DEAD_LETTER.encode(letter),
                  record.timestamp(),
                  FaultHeader.of(refusal.faults())),
              Topics.DEAD_LETTERS);
      settings.listener().refused(Counts.of(letter, refusal.faults()));
    }
  }

  /** Whatever can refuse the frame comes before the first write, since nothing undoes a write. */
  private List<Governed> govern(
      TelemetryFrame frame, int[] finite, Instant now, List<RefusedFrameException> refusals)
      throws RefusedFrameException {
    String vehicleId = frame.getVehicleId();
    // The length keeps vehicle "a:b", trip "c" apart from vehicle "a", trip "b:c".
    String tripKey = vehicleId.length() + ":" + vehicleId + ":" + frame.getTripId();
    SeenSequences seen =
        read(GovernorTopology.TRIPS_STORE, StoredState.TRIPS, tripKey)
            .map(SeenSequences::of)
            .orElseGet(SeenSequences::new);
    VehicleMemory vehicle =
        read(GovernorTopology.VEHICLES_STORE, StoredState.VEHICLES, vehicleId)
            .map(VehicleMemory::of)
            .orElseGet(() -> VehicleMemory.blank(frame));
    int[] fresh = seen.unseen(frame.getFirstSequence(), finite);
    boolean late = vehicle.isLate(frame, fresh, seen.isEmpty(), now);

    List<Governed> results = new ArrayList<>();
    int done = 0;
    do {
      int[] places =
          Arrays.copyOfRange(fresh, done, Math.min(fresh.length, done + samplesInADecision));
      Arrival arrival =
          new Arrival(frame, places, done == 0 ? finite.length - fresh.length : 0, late);
      BudgetedEvaluator.Result result =
          evaluator.evaluate(arrival, vehicle, now.toEpochMilli()).orElse(null);
      if (result == null) {
        refusals.add(tooCostly(fresh.length - done));
        break;
      }

      VehicleClock.faultOf(frame, now)
          .ifPresent(fault -> result.faults().add(fault, places.length));
      vehicle.remember(frame, result.decisions());
      seen.add(frame.getFirstSequence(), places);
      results.add(
          new Governed(result, summariser.sum(result.decisions(), result.faults(), vehicle)));
      done += places.length;
    } while (done < fresh.length);

    if (seen.isTooFragmented()) {
      throw new RefusedFrameException(
          DeadLetterReason.MALFORMED,
          "the trip has over " + SeenSequences.MAX_RANGES + " holes in its sequence numbers",
          frame);
    }
    if (!results.isEmpty()) {
      store(GovernorTopology.VEHICLES_STORE).put(vehicleId, vehicle.encode(now));
    }
    if (done > 0) {
      store(GovernorTopology.TRIPS_STORE).put(tripKey, seen.encode(now));
    }
    return results;
  }

  private static RefusedFrameException tooCostly(int samples) {
    return new RefusedFrameException(
        DeadLetterReason.MALFORMED,
        "too costly: the vehicle has used up its share of the governor's work; check its sensors",
        samples,
        VehicleFault.COSTLY);
  }

  private <T extends SpecificRecord> Optional<T> read(
      String store, StoredState<T> entries, String key) {
    byte[] stored = store(store).get(key);
    Optional<T> entry = Optional.ofNullable(stored).flatMap(entries::read);
    if (stored != null && entry.isEmpty()) {
      LOG.warn(
          "the entry {} of the store '{}' cannot be read, and starts afresh",
          Text.quote(key),
          store);
      settings.listener().lostState();
    }
    return entry;
  }

  private KeyValueStore<String, byte[]> store(String name) {
    return context().getStateStore(name);
  }

  private void emit(Governed governed, long timestampMs) {
    BudgetedEvaluator.Result result = governed.result;
    String vehicleId = result.decisions().getVehicleId();
    byte[] value = Wire.DECISION.encode(result.decisions());
    handover.accompany(
        value,
        governed.sums,
        () ->
            context()
                .forward(
                    new Record<>(
                        vehicleId,
                        value,
                        timestampMs,
                        BudgetHeader.add(settings.budget(), FaultHeader.of(result.faults()))),
                    Topics.DECISIONS));
    LabelFrame labels = result.labels();
    if (labels != null) {
      context()
          .forward(new Record<>(vehicleId, Wire.LABEL.encode(labels), timestampMs), Topics.LABELS);
    }
  }
}

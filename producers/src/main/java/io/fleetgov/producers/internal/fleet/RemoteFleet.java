package io.fleetgov.producers.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.supervision.Supervision;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Vehicles with no governor on board. Each step sends a sample for each, and waits for the stream
 * governor's committed commands. A vehicle that gets none in time holds its previous command. A
 * supervisor on board answers for either.
 */
public final class RemoteFleet implements AutoCloseable {
  /** Leaves time for the first send, which must find the brokers. */
  private static final long LEAST_BLOCK_MS = 1_000;

  private final PlantSpec spec;
  private final Duration timeout;
  private final TopicReader decisions;
  private final Producer<String, byte[]> telemetry;
  private final AtomicLong acknowledged = new AtomicLong();
  private final List<SimulatedVehicle> vehicles;
  private final Excursions excursions;
  private final Map<String, Supervision> supervisors = new HashMap<>();
  private final SampleBatch sample;
  private final DecisionBatch decision;

  // Both by vehicle id, for the present step.
  private final Map<String, TelemetryFrame> unanswered = new HashMap<>();
  private final Map<String, DecisionFrame> answers = new HashMap<>();

  /** How many commands took each whole number of milliseconds, rounded up. */
  private final long[] roundTrips;

  private long stepStartNs;
  private boolean stepCanSend;
  private long timeouts;

  public RemoteFleet(
      Cluster cluster, Plant plant, List<Scenario> scenarios, String driveId, Duration timeout) {
    this.timeout = timeout;
    spec = plant.spec();
    decisions = new TopicReader(cluster, Topics.DECISIONS);
    decisions.seekToEnd();
    telemetry =
        new KafkaProducer<>(
            cluster.settings(
                Map.of(
                    ProducerConfig.LINGER_MS_CONFIG,
                    1,
                    ProducerConfig.MAX_BLOCK_MS_CONFIG,
                    Math.max(LEAST_BLOCK_MS, timeout.toMillis())),
                Map.of()),
            new StringSerializer(),
            new ByteArraySerializer());
    vehicles = SimulatedVehicle.fleet(plant, scenarios, driveId, 1, this::ask);
    excursions = new Excursions(spec);
    vehicles.forEach(
        vehicle -> supervisors.put(vehicle.id(), new Supervision(StateEstimation.direct(plant))));
    sample = new SampleBatch(spec, 1);
    decision = new DecisionBatch(spec, 1);
    roundTrips = new long[Math.toIntExact(timeout.toMillis() + 1)];
  }

  /** Drives one sample of every vehicle. */
  public void step() {
    stepStartNs = System.nanoTime();
    stepCanSend = true;
    vehicles.forEach(vehicle -> vehicle.report(Double.NaN));
    for (Duration left = timeLeft();
        !unanswered.isEmpty() && !left.isNegative();
        left = timeLeft()) {
      decisions.poll(left, this::take);
    }
    timeouts += unanswered.size();
    vehicles.forEach(this::apply);
    unanswered.clear();
    answers.clear();
  }

  /** Waits for the last sends, and returns the samples that Kafka has acknowledged. */
  public long flush() {
    telemetry.flush();
    return acknowledged.get();
  }

  /** So far. Any thread may ask. */
  public long acknowledged() {
    return acknowledged.get();
  }

  /** Samples at which a vehicle held its previous command for want of an answer. */
  public long timeouts() {
    return timeouts;
  }

  public Excursions excursions() {
    return excursions;
  }

  /** From a step's start until a command is read, over those that came in time. NaN for none. */
  public double roundTripMs(double quantile) {
    double rank = Math.ceil(quantile * Arrays.stream(roundTrips).sum());
    long below = 0;
    for (int ms = 0; ms < roundTrips.length && rank > 0; ms++) {
      below += roundTrips[ms];
      if (below >= rank) {
        return ms;
      }
    }
    return Double.NaN;
  }

  /** A sample that Kafka does not take is simply not answered: an outage is one more time-out. */
  private void ask(TelemetryFrame frame) {
    unanswered.put(frame.getVehicleId(), frame);
    if (stepCanSend) {
      Future<?> sent =
          telemetry.send(
              new ProducerRecord<>(
                  Topics.TELEMETRY, frame.getVehicleId(), Wire.TELEMETRY.encode(frame)),
              (metadata, failure) -> acknowledged.addAndGet(failure == null ? 1 : 0));
      // One that ends at once has waited in vain for a broker, and so would each of the others.
      stepCanSend = !sent.isDone() || !timeLeft().isNegative();
    }
  }

  private Duration timeLeft() {
    return timeout.minusNanos(System.nanoTime() - stepStartNs);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    TelemetryFrame asked =
        record.key() == null ? null : unanswered.get(new String(record.key(), UTF_8));
    long tookMs = (long) Math.ceil((System.nanoTime() - stepStartNs) / 1e6);
    if (asked == null || tookMs >= roundTrips.length) {
      return;
    }
    DecisionFrame answer;
    try {
      answer = DecisionRecords.decode(record.value(), spec);
    } catch (UnreadableRecordException noAnswer) {
      return;
    }
    // The command for an earlier sample was confirmed for a state that the plant has left.
    if (answer.getTripId().equals(asked.getTripId())
        && answer.getSequence().equals(List.of(asked.getFirstSequence()))) {
      unanswered.remove(asked.getVehicleId());
      answers.put(asked.getVehicleId(), answer);
      roundTrips[(int) tookMs]++;
    }
  }

  private void apply(SimulatedVehicle vehicle) {
    Supervision supervisor = Objects.requireNonNull(supervisors.get(vehicle.id()));
    vehicle.plant().observe(supervisor, sample, 0);
    DecisionFrame answer = answers.get(vehicle.id());
    if (answer != null) {
      vehicle.frames().switchTo(answer.getRelease());
    }
    decision.command()[0] = answer == null ? Double.NaN : answer.getCommandA().get(0);
    decision.status()[0] =
        decision.command()[0] == vehicle.plant().previous() ? Status.HELD : Status.CONFIRMED;
    double commandA = supervisor.command(sample, decision, 0);
    excursions.add(vehicle.plant(), commandA);
    vehicle.plant().apply(commandA);
  }

  @Override
  public void close() {
    decisions.close();
    telemetry.close(Duration.ofSeconds(10));
  }
}

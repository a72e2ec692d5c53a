package io.fleetgov.lab.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.kafka.internal.summary.SummaryWriter;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes what governors would write for a fleet too large to govern here. Each vehicle plays a tape
 * from a place of its own, and a tape's frame is decided only once. Records are stamped and summed
 * as if the fleet drove in real time.
 */
final class FleetOutput implements AutoCloseable {
  private static final long COMMIT_MS = 250;

  private record Evaluated(DecisionFrame decisions, @Nullable LabelFrame labels) {}

  private final Workload workload;
  private final FrameEvaluator evaluator;
  private final FrameSummariser summariser;
  private final SummaryTopic topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final IdentityHashMap<TelemetryFrame, Evaluated> evaluated = new IdentityHashMap<>();
  private final Map<String, FrameSummariser.EstimatorStore> estimators = new HashMap<>();
  private final int vehicles;
  private final long startMs = System.currentTimeMillis();
  private SummaryWriter summaries;
  private long drivenMs;
  private long frames;

  FleetOutput(Cluster cluster, Workload workload, Lineup lineup, int vehicles) {
    this.workload = workload;
    this.vehicles = vehicles;
    Plant plant = workload.plant();
    evaluator = new FrameEvaluator(StateEstimation.direct(plant), Budget.NONE, lineup);
    summariser = new FrameSummariser(plant);
    topic = SummaryTopic.describe(cluster, AclOperation.WRITE);
    summaries = new SummaryWriter(topic, plant.spec(), 1);
    producer =
        new KafkaProducer<>(
            cluster.settings(
                Sender.BATCHING,
                Map.of(
                    ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                    "fleetgov-bench",
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                    600_000,
                    ProducerConfig.BUFFER_MEMORY_CONFIG,
                    64 << 20)),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    producer.initTransactions();
  }

  /**
   * Drives on, in one transaction, so that readers get all of it at {@link #commit}. It has the
   * summaries that a commit each quarter of a second would have.
   */
  void hold(Duration drive, BooleanSupplier stopped) {
    long frameMs = Math.round(1e3 * Workload.BATCH_SAMPLES * workload.plant().spec().stepS());
    producer.beginTransaction();
    for (long commits = drive.toMillis() / COMMIT_MS; commits > 0; commits--) {
      Bench.requireNot(stopped);
      drivenMs += COMMIT_MS;
      for (; frames * frameMs / vehicles < drivenMs; frames++) {
        int vehicle = (int) (frames % vehicles);
        send(
            "car-" + vehicle,
            workload.cycleFrame(vehicle, vehicles, frames / vehicles),
            startMs + frames * frameMs / vehicles);
      }
      summaries.finishTransaction().forEach(this::send);
    }
    producer.flush();
  }

  /** Frees the heap of what a fleet's governors would hold on machines of their own. */
  void endTheDriving() {
    summaries = new SummaryWriter(topic, workload.plant().spec(), 1);
    evaluated.clear();
    ManagementFactory.getMemoryMXBean().gc();
  }

  void commit() {
    producer.commitTransaction();
  }

  long samples() {
    return frames * Workload.BATCH_SAMPLES;
  }

  private void send(String vehicleId, TelemetryFrame telemetry, long decidedMs) {
    Evaluated frame = evaluated.computeIfAbsent(telemetry, this::evaluate);
    byte[] key = vehicleId.getBytes(UTF_8);
    frame.decisions.setVehicleId(vehicleId);
    Future<?> unused =
        summaries.send(
            new ProducerRecord<>(
                Topics.DECISIONS, null, decidedMs, key, Wire.DECISION.encode(frame.decisions)),
            summariser.sum(
                frame.decisions,
                new FrameFaults(),
                estimators.computeIfAbsent(
                    vehicleId, fresh -> FrameSummariser.EstimatorStore.inMemory())),
            producer::send);
    if (frame.labels != null) {
      frame.labels.setVehicleId(vehicleId);
      send(
          new ProducerRecord<>(
              Topics.LABELS, null, decidedMs, key, Wire.LABEL.encode(frame.labels)));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails, fails the commit.
  private void send(ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }

  private Evaluated evaluate(TelemetryFrame frame) {
    ObservedFrame observed = ObservedFrame.direct(frame, workload.plant());
    DecisionFrame decisions = evaluator.decide(observed, Sampling.DEFAULT.depthOf(frame), 0);
    return new Evaluated(decisions, evaluator.labels(observed, decisions));
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(10));
  }
}

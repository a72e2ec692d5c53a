package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A broker and a stream governor in this JVM, with a sender before them and readers behind. */
final class Rig implements AutoCloseable {
  /** Enough to keep the governor busy between commits, at any rate that two cores reach. */
  static final int MAX_BACKLOG_SAMPLES = 50_000;

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  final Plant plant;
  final Cluster cluster;
  final TelemetrySender telemetry;

  private final BooleanSupplier stopped;
  private final StreamGovernor governor;
  private final TopicReader decisions;
  private final TopicReader labels;

  private Consumer<DecisionFrame> listener = frame -> {};
  private long decided;
  private long labelled;

  Rig(Cluster cluster, Plant plant, ModelRecord model, Path stateFolder, BooleanSupplier stopped) {
    this.cluster = cluster;
    this.plant = plant;
    this.stopped = stopped;
    try (ModelPublisher publisher =
        new ModelPublisher(cluster, plant.spec(), Trust.ANYONE, Signer.NONE)) {
      publisher.publish(
          draft -> draft.deploy(ModelRecord.newBuilder(model), "trained for the benchmark"));
    }
    governor =
        new StreamGovernor(
            cluster,
            new GovernorSettings(StateEstimation.direct(plant), Sampling.DEFAULT),
            Trust.ANYONE,
            stateFolder,
            StreamGovernor.defaultThreads());
    telemetry = new TelemetrySender(cluster);
    decisions = new TopicReader(cluster, Topics.DECISIONS);
    labels = new TopicReader(cluster, Topics.LABELS);
  }

  void onDecisions(Consumer<DecisionFrame> newListener) {
    listener = newListener;
  }

  /** Samples whose decision and label have both been committed and read. */
  long done() {
    return Math.min(decided, labelled);
  }

  void awaitStart() {
    await(governor::isRunning);
  }

  void awaitRoom() {
    await(() -> telemetry.samples() - done() < MAX_BACKLOG_SAMPLES);
  }

  /** Fails unless as many samples were decided, and labelled, as were sent. */
  void drain() {
    telemetry.flush();
    await(() -> done() >= telemetry.samples());
    if (decided != telemetry.samples() || labelled != decided) {
      throw new IllegalStateException(
          Text.format(
              "of %d samples sent, %d were decided and %d labelled",
              telemetry.samples(), decided, labelled));
    }
  }

  /** Reads decisions and labels until the condition holds. */
  void await(BooleanSupplier condition) {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      Bench.requireNot(stopped);
      governor.checkHealth();
      if (System.nanoTime() > deadlineNs) {
        throw new IllegalStateException(
            "the pipeline has stalled at " + done() + " of " + telemetry.samples() + " samples");
      }
      Worker.pause(Duration.ofMillis(2));
      read();
    }
  }

  void read() {
    decisions.readAvailable(record -> count(Wire.DECISION.decode(record.value())));
    labels.readAvailable(
        record -> labelled += Wire.LABEL.decode(record.value()).getSequence().size());
  }

  private void count(DecisionFrame frame) {
    if (frame.getModelVersion() == 0) {
      throw new IllegalStateException("a frame was decided without the trained model");
    }
    decided += frame.getSequence().size();
    listener.accept(frame);
  }

  @Override
  public void close() {
    labels.close();
    decisions.close();
    telemetry.close();
    governor.close();
  }
}

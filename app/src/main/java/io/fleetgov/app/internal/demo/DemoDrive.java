package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.Scope;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.summary.HistoryReader;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.format.FrameLimits;
import io.fleetgov.stream.internal.Backlog;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives a simulated fleet through the pipeline as fast as the shadow keeps up. The fleet's time is
 * simulated, so it can wait: the drive goes the same way however slow the machine is.
 */
final class DemoDrive implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DemoDrive.class);
  private static final int MAX_BACKLOG_SAMPLES = 25_000;
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** While there are candidates, the fleet waits this many times a drive for their verdicts. */
  private static final int CHECKPOINTS = 30;

  /** Only chooses the report's windows. */
  private static final long ROUGH_SAMPLES_PER_S = 5_000;

  final Instant start;
  final HistoryReader records;
  final int vehicles;
  final long steps;

  private final Pipeline pipeline;
  private final BooleanSupplier stopped;
  private final TelemetrySender telemetry;
  private final SimulatedFleet fleet;
  private final @Nullable FaultyFleet faulty;
  private final String driveId;
  private long step;

  DemoDrive(Pipeline pipeline, Demo.Plan plan, BooleanSupplier stopped) {
    List<Scenario> scenarios = plan.scenarios();
    this.pipeline = pipeline;
    this.stopped = stopped;
    // What an earlier drive left undecided must not count for this one.
    await(
        "the stream governor to start",
        () -> pipeline.governor.isRunning() && Backlog.frames(pipeline.cluster) == 0,
        () -> {});
    PlantSpec spec = pipeline.plant.spec();
    vehicles = scenarios.size();
    steps = SimulatedPlant.samplesIn(plan.durationS(), spec);
    telemetry = new TelemetrySender(pipeline.cluster);
    // Trip ids decide the dataset's split. Counting the earlier records keeps them new in a folder
    // that is used again, and the same from one fresh folder to the next.
    driveId = "demo-" + telemetryRecords(pipeline.cluster) + "-trip";
    fleet =
        new SimulatedFleet(
            pipeline.estimation,
            pipeline.budget,
            scenarios,
            driveId,
            FrameLimits.DEFAULT_SAMPLES,
            pipeline.onBoardModels,
            telemetry);
    faulty =
        plan.drill() == Drill.FAULTY_VEHICLES
            ? new FaultyFleet(
                pipeline.estimation,
                pipeline.budget,
                pipeline.onBoardModels,
                scenarios,
                driveId,
                telemetry::send)
            : null;
    Duration window = Scope.roundWindow(Duration.ofSeconds(steps * vehicles / ROUGH_SAMPLES_PER_S));
    start = Instant.now();
    records = new HistoryReader(pipeline.cluster, pipeline.plant, start, window);
  }

  private static long telemetryRecords(Cluster cluster) {
    try (TopicReader telemetry = new TopicReader(cluster, Topics.TELEMETRY)) {
      return telemetry.recordsEverWritten();
    }
  }

  Excursions excursions() {
    return fleet.excursions();
  }

  long samplesSent() {
    return telemetry.samples();
  }

  /** With faulty vehicles about, checks that the sound ones have lost nothing. */
  Figures audit() {
    if (faulty == null) {
      return new Figures();
    }
    Set<String> sound =
        IntStream.range(0, vehicles)
            .mapToObj(SimulatedFleet::vehicleId)
            .collect(Collectors.toSet());
    return new Figures()
        .with("sound_samples_sent", vehicles * steps)
        .with(
            "sound_samples_decided_once",
            SampleAudit.requireEachOnce(pipeline.cluster, driveId, sound, vehicles * steps));
  }

  /** Drives on to a share of the whole, and runs {@code atCheckpoint} at even distances. */
  void driveTo(double share, Runnable atCheckpoint) {
    while (step < (long) (share * steps)) {
      await("the stream governor", () -> telemetry.samples() - settled() <= MAX_BACKLOG_SAMPLES);
      fleet.step();
      if (faulty != null) {
        faulty.step();
      }
      step++;
      if (step == steps) {
        fleet.flush();
      }
      if (passes(CHECKPOINTS)) {
        atCheckpoint.run();
      }
      if (passes(10)) {
        String adoption = describeAdoption();
        LOG.info(
            "{} % driven, {} samples decided{}",
            step * 100 / steps,
            settled(),
            adoption.isEmpty() ? "" : "; vehicles report " + adoption);
      }
    }
  }

  /** Samples that have been decided or rejected. */
  private long settled() {
    return records.history.counts().decided() + records.history.counts().rejected();
  }

  /** How many vehicles ran each model in their latest frame. */
  private String describeAdoption() {
    return new Adoption(pipeline.publisher.read().releases())
        .vehiclesByVersion(records.history.sightings()).entrySet().stream()
            .map(model -> model.getValue().size() + " on " + Text.model(model.getKey()))
            .collect(Collectors.joining(", "));
  }

  private boolean passes(int parts) {
    return step * parts / steps != (step - 1) * parts / steps;
  }

  void awaitDecisions() {
    telemetry.flush();
    await("the last decisions", () -> settled() >= telemetry.samples());
  }

  /** Waits until all that was sent is decided and collected. Empty if nothing ever was. */
  Optional<DatasetSnapshot> awaitDataset() {
    awaitDecisions();
    List<Long> labels = pipeline.builder.labelEnds();
    await("the dataset builder", () -> pipeline.builder.hasCollected(labels));
    return pipeline.builder.latest();
  }

  /** Waits until vehicles and governor have the latest release. */
  void awaitRelease() {
    long release = pipeline.publisher.read().lineup().release();
    await(
        "the release to arrive",
        () ->
            pipeline.onBoardModels.lineup().release() >= release
                && pipeline.governor.release() >= release);
  }

  void await(String what, BooleanSupplier condition) {
    await(what, condition, records::readAvailable);
  }

  private void await(String what, BooleanSupplier condition, Runnable meanwhile) {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      if (stopped.getAsBoolean()) {
        throw new CancellationException("the demo was stopped");
      }
      pipeline.checkHealth();
      if (condition.getAsBoolean()) {
        return;
      }
      if (System.nanoTime() > deadlineNs) {
        throw new IllegalStateException("waited " + PATIENCE.toMinutes() + " minutes for " + what);
      }
      Worker.pause(Duration.ofMillis(40));
      meanwhile.run();
    }
  }

  @Override
  public void close() {
    records.close();
    telemetry.close();
  }
}

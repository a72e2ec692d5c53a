package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FleetRecords;
import io.fleetgov.app.internal.report.Scope;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.format.FrameLimits;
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

  final FleetRecords records;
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
            scenarios,
            driveId,
            FrameLimits.DEFAULT_SAMPLES,
            pipeline.onBoardModels,
            telemetry);
    faulty =
        plan.drill() == Drill.FAULTY_VEHICLES
            ? new FaultyFleet(pipeline, scenarios, driveId, telemetry)
            : null;
    Duration window = Scope.roundWindow(Duration.ofSeconds(steps * vehicles / ROUGH_SAMPLES_PER_S));
    records =
        new FleetRecords(
            pipeline.cluster,
            pipeline.plant,
            pipeline.trust,
            new Scope(driveId, Instant.now(), window));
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
      await(
          "the stream governor",
          () -> telemetry.samples() - records.settled() <= MAX_BACKLOG_SAMPLES);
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
        String adoption = records.describeAdoption(pipeline.publisher.read().releases());
        LOG.info(
            "{} % driven, {} samples decided{}",
            step * 100 / steps,
            records.settled(),
            adoption.isEmpty() ? "" : "; vehicles report " + adoption);
      }
    }
  }

  private boolean passes(int parts) {
    return step * parts / steps != (step - 1) * parts / steps;
  }

  void awaitDecisions() {
    telemetry.flush();
    await("the last decisions", () -> records.settled() >= telemetry.samples());
  }

  /** Waits until all that was sent is decided and collected. Empty if nothing ever was. */
  Optional<DatasetSnapshot> awaitDataset() {
    awaitDecisions();
    await("the last labels", records::hasAllLabels);
    await("the dataset builder", () -> pipeline.builder.hasCollected(records.labelOffsets()));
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
      Worker.pause(Duration.ofMillis(20));
      records.readAvailable();
    }
  }

  @Override
  public void close() {
    records.close();
    telemetry.close();
  }
}

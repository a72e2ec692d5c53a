package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.FleetRecords;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.producers.internal.fleet.TelemetrySender;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.format.FrameLimits;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.kafka.Worker;
import io.fleetgov.schemas.internal.model.ModelFeed;
import io.fleetgov.trainer.internal.Schedule;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives a simulated fleet through the pipeline as fast as the shadow keeps up.
 *
 * <p>The fleet's time is simulated, so it can wait. Part way it does, for the trainer's verdict:
 * then the last model gets its share of the driving however slow the machine is.
 */
final class DemoDrive implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DemoDrive.class);

  private static final double TRAINING_ENDS_AT_SHARE = 0.6;

  /** About half of all samples become rows, so training starts a third of the way in. */
  private static final double ROWS_PER_SAMPLE_TO_TRAIN = 0.18;

  private static final Duration NEVER = Duration.ofDays(365);
  private static final int MAX_BACKLOG_SAMPLES = 25_000;
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Cluster cluster;
  private final PlantSpec spec;
  private final int vehicles;
  private final long steps;
  private final BooleanSupplier stopped;
  private final Pipeline pipeline;
  private final TelemetrySender telemetry;
  private final SimulatedFleet fleet;
  private final FleetRecords records;
  private final long releaseAtStart;
  private long step;

  DemoDrive(
      Cluster cluster,
      Plant plant,
      List<DemandProfile> profiles,
      double durationS,
      DataFolder folder,
      BooleanSupplier stopped) {
    this.cluster = cluster;
    this.stopped = stopped;
    spec = plant.spec();
    vehicles = profiles.size();
    steps = SimulatedPlant.samplesIn(durationS, spec);
    long newRows = Math.max(1, (long) (ROWS_PER_SAMPLE_TO_TRAIN * steps * vehicles));
    pipeline = new Pipeline(cluster, plant, folder, new Schedule(newRows, NEVER));
    releaseAtStart = pipeline.onBoardModels.inService().release();
    telemetry = new TelemetrySender(cluster);
    // Trip ids decide the dataset's split. Counting the earlier records keeps them new in a folder
    // that is used again, and the same from one fresh folder to the next.
    String driveId = "demo-" + telemetryRecords(cluster) + "-trip";
    fleet =
        new SimulatedFleet(
            plant,
            profiles,
            driveId,
            FrameLimits.DEFAULT_SAMPLES,
            pipeline.onBoardModels::inService,
            telemetry);
    records = new FleetRecords(cluster, spec, driveId);
  }

  private static long telemetryRecords(Cluster cluster) {
    try (TopicReader telemetry = new TopicReader(cluster, Topics.TELEMETRY)) {
      return telemetry.recordsEverWritten();
    }
  }

  FleetRecords records() {
    return records;
  }

  Figures run() {
    await("the stream governor to start", pipeline.governor::isRunning);
    LOG.info("a fleet of {} sets off, to send {} samples", vehicles, vehicles * steps);
    driveUntil((long) (TRAINING_ENDS_AT_SHARE * steps));
    finishTraining();
    driveUntil(steps);
    fleet.flush();
    DatasetSnapshot dataset = drain().orElseThrow();
    return new Figures()
        .with("samples_sent", telemetry.samples())
        .withAll(records.figures())
        .with("dataset_rows", DatasetFolder.rows(dataset));
  }

  private void driveUntil(long end) {
    while (step < end) {
      await(
          "the stream governor",
          () -> telemetry.samples() - records.settled() <= MAX_BACKLOG_SAMPLES);
      fleet.step();
      step++;
      if (step * 10 / steps != (step - 1) * 10 / steps) {
        LOG.info(
            "{} % driven, on model {}; {} samples decided",
            step * 100 / steps, pipeline.onBoardModels.inService().version(), records.settled());
      }
    }
  }

  private void finishTraining() {
    // A round in progress runs to its end. Another would replace a model that nobody has driven.
    pipeline.trainer.reschedule(new Schedule(Long.MAX_VALUE, NEVER));
    Optional<DatasetSnapshot> dataset = drain();
    if (dataset.isPresent() && Schedule.isTrainable(dataset.get())) {
      long version = dataset.get().getVersion();
      LOG.info("the fleet waits for the trainer's verdict");
      await("the trainer", () -> pipeline.trainer.isDoneWith(version));
      if (publishedRelease() == releaseAtStart) {
        // Gentle driving gives few rows, so try with whatever has come since the last round.
        pipeline.trainer.reschedule(new Schedule(1, NEVER));
        await("the trainer", () -> pipeline.trainer.isDoneWith(version));
      }
    } else {
      LOG.info("too few trips so far to retrain on; raise --duration or --vehicles");
    }
    pipeline.stopTrainer();
    long release = publishedRelease();
    await(
        "the release to arrive",
        () ->
            pipeline.onBoardModels.inService().release() == release
                && pipeline.governor.release() == release);
  }

  private long publishedRelease() {
    return ModelFeed.readOnce(cluster, spec).inService().release();
  }

  /** Waits until all that was sent is decided and collected. Empty if nothing ever was. */
  private Optional<DatasetSnapshot> drain() {
    telemetry.flush();
    await("the last decisions", () -> records.settled() >= telemetry.samples());
    await("the last labels", records::hasAllLabels);
    await("the dataset builder", () -> pipeline.builder.hasCollected(records.labelOffsets()));
    return pipeline.builder.latest();
  }

  private void await(String what, BooleanSupplier condition) {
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
    pipeline.close();
  }
}

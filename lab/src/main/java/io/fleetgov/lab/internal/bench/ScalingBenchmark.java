package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.lab.internal.Rehearsal;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * A simulated fleet through governor and dataset builder, at one size and at ten times that. The
 * longer drive also offers the full dataset over ten times its cap.
 */
final class ScalingBenchmark {
  private static final int VEHICLES = Rehearsal.IS_ON ? 5 : 25;
  private static final double DURATION_S = 10;
  private static final Duration SNAPSHOT_INTERVAL = Duration.ofMillis(100);

  /** Small, so that the drives pass it many times over. */
  private static final Retention RETENTION =
      new Retention(400 * VEHICLES, Retention.DEFAULT.halfLife());

  private record Drive(double seconds, double heapMb) {}

  private final Rig rig;
  private final Workload workload;
  private final Lineup onBoard;
  private int drives;

  ScalingBenchmark(Rig rig, Workload workload, Model model) {
    this.rig = rig;
    this.workload = workload;
    onBoard = Lineup.of(1, new NumberedModel(1, model));
  }

  /** Needs a rig that has carried nothing yet, or the builder would start far behind. */
  void run(Path datasetFolder, Results results) {
    try (DatasetBuilder builder =
        new DatasetBuilder(
            rig.cluster,
            rig.plant.spec(),
            new DatasetFolder(datasetFolder),
            RETENTION,
            SNAPSHOT_INTERVAL)) {
      // A cold first drive would flatter the ratios.
      drive(builder, VEHICLES, 10 * DURATION_S);
      Drive base = drive(builder, VEHICLES, DURATION_S);
      long rowsBefore = builder.latest().orElseThrow().getRowsSeen();
      long bytesBefore = bytesIn(datasetFolder);
      Drive longer = drive(builder, VEHICLES, 10 * DURATION_S);
      DatasetSnapshot later = builder.latest().orElseThrow();
      double diskRatio = (double) bytesIn(datasetFolder) / bytesBefore;
      Drive wider = drive(builder, 10 * VEHICLES, DURATION_S);
      results.measure("scaling_base_s", base.seconds);
      results.measure("scaling_base_heap_mb", base.heapMb);
      results.measure("ten_times_vehicles_time_ratio", wider.seconds / base.seconds);
      results.measure("ten_times_duration_time_ratio", longer.seconds / base.seconds);
      results.measure("ten_times_duration_heap_growth_mb", longer.heapMb - base.heapMb);
      results.count("dataset_cap_rows", RETENTION.maxRows());
      results.count("dataset_rows", DatasetFolder.rows(later));
      results.measure(
          "dataset_caps_offered",
          (double) (later.getRowsSeen() - rowsBefore) / RETENTION.maxRows());
      results.measure("dataset_disk_mb", bytesBefore / 1e6);
      results.measure("dataset_disk_ratio", diskRatio);
    }
  }

  private Drive drive(DatasetBuilder builder, int vehicles, double durationS) {
    long startNs = System.nanoTime();
    SimulatedFleet fleet =
        new SimulatedFleet(
            StateEstimation.direct(rig.plant),
            Budget.NONE,
            Scenario.ideal(FleetProfiles.sharing(vehicles, workload.cycles())),
            "scaling-" + drives++,
            Workload.BATCH_SAMPLES,
            () -> onBoard,
            rig.telemetry);
    for (long step = SimulatedPlant.samplesIn(durationS, rig.plant.spec()); step > 0; step--) {
      rig.awaitRoom();
      fleet.step();
    }
    fleet.flush();
    rig.drain();
    List<Long> labelEnds = builder.labelEnds();
    rig.await(
        () -> {
          builder.checkHealth();
          return builder.hasCollected(labelEnds);
        });
    double seconds = (System.nanoTime() - startNs) / 1e9;
    return new Drive(seconds, liveHeapMb(fleet));
  }

  /** The builder is idle, since it has collected all that was sent. */
  private static long bytesIn(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double liveHeapMb(SimulatedFleet stillCounted) {
    try {
      ManagementFactory.getMemoryMXBean().gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    } finally {
      java.lang.ref.Reference.reachabilityFence(stillCounted);
    }
  }
}

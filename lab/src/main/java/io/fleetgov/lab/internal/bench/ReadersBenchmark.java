package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.fleet.internal.summary.RecentFleet;
import io.fleetgov.fleet.internal.summary.Span;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.lab.internal.Rehearsal;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * What the dashboard, the trainer and the dataset builder do with the output of 10,000 vehicles at
 * 100 Hz, all three at once. They get each commit's own summaries, as they do when they are live.
 */
final class ReadersBenchmark {
  private static final int VEHICLES = Rehearsal.IS_ON ? 100 : 10_000;

  /** As docs/performance.md sizes such a fleet. */
  private static final int PARTITIONS = Rehearsal.IS_ON ? 2 : 75;

  private static final Duration DRIVE = Duration.ofSeconds(Rehearsal.IS_ON ? 1 : 6);
  private static final Duration DASHBOARD_SPAN = Duration.ofMinutes(5);

  /** The default. Closing cuts a version too. */
  private static final Duration SNAPSHOT_INTERVAL = Duration.ofSeconds(10);

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final int WARM_UP_PASSES = Rehearsal.IS_ON ? 0 : 2;

  private record Pass(double dashboardS, double trainerS, double allS) {}

  private final Workload workload;
  private final PlantSpec plant;
  private final Path scratch;
  private final BooleanSupplier stopped;

  ReadersBenchmark(Workload workload, Path scratch, BooleanSupplier stopped) {
    this.workload = workload;
    this.scratch = scratch;
    this.stopped = stopped;
    plant = workload.plant().spec();
  }

  /** The model is both in service and, as a later version, a candidate in the shadow. */
  void run(ModelRecord model, Results results) {
    try (EmbeddedBroker broker =
        new EmbeddedBroker(
            scratch.resolve("broker"), 0, new TopicLayout(PARTITIONS, null, null), Map.of())) {
      Cluster cluster = broker.cluster();
      ModelCatalog catalog = publish(cluster, model);
      long samples;
      try (FleetOutput output = new FleetOutput(cluster, workload, catalog.lineup())) {
        samples = output.write(VEHICLES, DRIVE, stopped);
      }
      for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
        read(cluster, catalog, samples, scratch.resolve("cold-" + pass));
        awaitCompiler();
      }
      Pass pass = read(cluster, catalog, samples, scratch.resolve("warm"));

      results.count("readers_vehicles", VEHICLES);
      results.count("readers_samples", samples);
      results.measure("readers_dashboard_s", pass.dashboardS);
      results.measure("readers_trainer_s", pass.trainerS);
      results.measure("readers_all_s", pass.allS);
      results.measure("readers_times_real_time", DRIVE.toSeconds() / pass.allS);
    }
  }

  private ModelCatalog publish(Cluster cluster, ModelRecord model) {
    try (ModelPublisher publisher = new ModelPublisher(cluster, plant, Trust.ANYONE, Signer.NONE)) {
      String reason = "trained for the benchmark";
      publisher.publish(draft -> draft.deploy(ModelRecord.newBuilder(model), reason));
      publisher.publish(draft -> draft.enter(ModelRecord.newBuilder(model), Stage.SHADOW, reason));
      return publisher.read();
    }
  }

  private Pass read(Cluster cluster, ModelCatalog catalog, long samples, Path datasetFolder) {
    RecentFleet recent = new RecentFleet(plant, new Span(DASHBOARD_SPAN));
    DriftWatch drift = new DriftWatch(plant);
    long inService = catalog.standing().getModelVersion();
    drift.watch(inService, catalog.record(inService).orElseThrow().getScores());
    ExecutorService threads = Executors.newFixedThreadPool(2);
    long startNs = System.nanoTime();
    try {
      CompletableFuture<Double> dashboard =
          CompletableFuture.supplyAsync(() -> follow(cluster, catalog, recent::add), threads);
      CompletableFuture<Double> trainer =
          CompletableFuture.supplyAsync(() -> follow(cluster, catalog, drift::add), threads);
      long labels = collect(cluster, datasetFolder);
      Pass pass = new Pass(dashboard.join(), trainer.join(), secondsSince(startNs));

      long summed = recent.total().counts().decided();
      if (summed != samples || labels != samples || recent.vehicles().size() != VEHICLES) {
        throw new IllegalStateException(
            Text.format("of %d samples, %d were summed and %d collected", samples, summed, labels));
      }
      return pass;
    } finally {
      threads.shutdownNow();
    }
  }

  /** Both the dashboard and the trainer weigh the candidates. Returns the seconds taken. */
  private double follow(Cluster cluster, ModelCatalog catalog, Consumer<FleetSummary> ownWork) {
    long startNs = System.nanoTime();
    Evidence evidence = new Evidence(plant, catalog.standing());
    try (SummaryReader reader =
        new SummaryReader(cluster, workload.plant(), Instant.EPOCH, Level.COMMIT)) {
      reader.readToEnd(
          summary -> {
            evidence.add(summary);
            ownWork.accept(summary);
          });
    }
    // The trainer does so after each poll, which is at most ten times a second.
    for (long poll = 0; poll < 10 * DRIVE.toSeconds(); poll++) {
      catalog.standing().getCandidates().forEach(each -> evidence.assess(each, Instant.now()));
    }
    return secondsSince(startNs);
  }

  /** Returns the labels that a version on disk has read. */
  private long collect(Cluster cluster, Path folder) {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    try (DatasetBuilder builder =
        new DatasetBuilder(
            cluster, plant, new DatasetFolder(folder), Retention.DEFAULT, SNAPSHOT_INTERVAL)) {
      List<Long> ends = builder.labelEnds();
      while (!builder.hasRead(ends)) {
        Bench.requireNot(stopped);
        builder.checkHealth();
        if (System.nanoTime() > deadlineNs) {
          throw new IllegalStateException("the dataset builder has stalled");
        }
        Worker.pause(Duration.ofMillis(10));
      }
    }
    return new DatasetFolder(folder).latest().orElseThrow().getLabelsRead();
  }

  /** Readers that run flat out leave it no core, which those of a live fleet do. */
  private static void awaitCompiler() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long beforeMs = -1;
    for (int waits = 0; waits < 30 && compiler.getTotalCompilationTime() > beforeMs + 50; waits++) {
      beforeMs = compiler.getTotalCompilationTime();
      Worker.pause(Duration.ofSeconds(1));
    }
  }

  private static double secondsSince(long startNs) {
    return (System.nanoTime() - startNs) / 1e9;
  }
}

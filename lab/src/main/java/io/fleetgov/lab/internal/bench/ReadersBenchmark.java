package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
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
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.lab.internal.Rehearsal;
import io.fleetgov.schemas.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;

/**
 * What the dashboard, the trainer and the dataset builder do with the output of 10,000 vehicles at
 * 100 Hz, all three at once. They get each commit's own summaries, as they do when they are live.
 */
final class ReadersBenchmark {
  private static final int VEHICLES = Rehearsal.IS_ON ? 100 : 10_000;

  /** As docs/guides/operating.md sizes such a fleet. */
  private static final int PARTITIONS = Rehearsal.IS_ON ? 2 : 75;

  /** These also fill the dataset. */
  private static final int WARM_UP_DRIVES = Rehearsal.IS_ON ? 0 : 3;

  private static final Duration WARM_UP = Duration.ofSeconds(1);
  private static final Duration DRIVE = Duration.ofSeconds(Rehearsal.IS_ON ? 1 : 6);

  private static final Duration DASHBOARD_SPAN = Duration.ofMinutes(5);
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** The dashboard or the trainer. Both weigh the candidates, and each has work of its own. */
  private record Follower(
      SummaryReader reader, Evidence evidence, Consumer<FleetSummary> ownWork, int verdictsPerS) {
    void catchUp(List<Long> ends, Duration drive) {
      // A commit shows in one partition after another.
      while (!TopicReader.covers(reader.positions(), ends)) {
        reader.poll(
            summary -> {
              evidence.add(summary);
              ownWork.accept(summary);
            });
      }
      for (long verdicts = verdictsPerS * drive.toSeconds(); verdicts > 0; verdicts--) {
        evidence.release().getCandidates().forEach(each -> evidence.assess(each, Instant.now()));
      }
    }
  }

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
      double seconds = secondsForTheDrive(cluster, publish(cluster, model));

      results.count("readers_vehicles", VEHICLES);
      results.count("readers_drive_s", DRIVE.toSeconds());
      results.measure("readers_times_real_time", DRIVE.toSeconds() / seconds);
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

  private double secondsForTheDrive(Cluster cluster, ModelCatalog catalog) {
    Release release = catalog.standing();
    RecentFleet recent = new RecentFleet(plant, new Span(DASHBOARD_SPAN));
    DriftWatch drift = new DriftWatch(plant);
    ModelRecord inService = catalog.record(release.getModelVersion()).orElseThrow();
    drift.watch(inService.getVersion(), inService.getScores());
    DatasetFolder dataset = new DatasetFolder(scratch.resolve("dataset"));
    double seconds;
    try (FleetOutput output = new FleetOutput(cluster, workload, catalog.lineup(), VEHICLES);
        SummaryReader dashboard = newReader(cluster);
        SummaryReader trainer = newReader(cluster)) {
      List<Follower> followers =
          List.of(
              new Follower(dashboard, new Evidence(plant, release), recent::add, 1),
              new Follower(trainer, new Evidence(plant, release), drift::add, 10));

      try (DatasetBuilder builder =
          new DatasetBuilder(cluster, plant, dataset, Retention.DEFAULT, Duration.ofSeconds(10))) {
        for (int drive = 0; drive < WARM_UP_DRIVES; drive++) {
          output.hold(WARM_UP, stopped);
          secondsToCatchUp(cluster, output, WARM_UP, followers, builder);
        }
        output.hold(DRIVE, stopped);
        output.endTheDriving();
        seconds = secondsToCatchUp(cluster, output, DRIVE, followers, builder);
      }

      long summed = recent.total().counts().decided();
      long labels = dataset.latest().orElseThrow().getLabelsRead();
      if (summed != output.samples() || labels != summed) {
        throw new IllegalStateException(
            Text.format(
                "of %d samples, %d were summed and %d collected",
                output.samples(), summed, labels));
      }
      return seconds;
    }
  }

  private SummaryReader newReader(Cluster cluster) {
    return new SummaryReader(cluster, workload.plant(), Instant.EPOCH, Level.COMMIT);
  }

  private double secondsToCatchUp(
      Cluster cluster,
      FleetOutput output,
      Duration drive,
      List<Follower> followers,
      DatasetBuilder builder) {
    List<Long> decisions;
    try (Admin admin = cluster.newAdmin()) {
      decisions = AdminCalls.ends(admin, Topics.DECISIONS);
    }
    List<Long> labels = builder.labelEnds();
    long startNs = System.nanoTime();
    output.commit();
    List<CompletableFuture<Void>> reading =
        followers.stream()
            .map(
                follower ->
                    CompletableFuture.runAsync(
                        () -> follower.catchUp(decisions, drive), work -> new Thread(work).start()))
            .toList();
    reading.forEach(each -> each.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join());
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    while (!builder.hasRead(labels)) {
      Bench.requireNot(stopped);
      builder.checkHealth();
      if (System.nanoTime() > deadlineNs) {
        throw new IllegalStateException("the dataset builder has stalled");
      }
      Worker.pause(Duration.ofMillis(10));
    }
    return (System.nanoTime() - startNs) / 1e9;
  }
}

package io.fleetgov.app.internal.demo;

import io.fleetgov.app.internal.dashboard.Dashboard;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.stream.internal.GovernorSettings;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** The services of a deployment, started together against one cluster and stopped in reverse. */
final class Pipeline implements Service {
  private static final int STREAM_THREADS = 2;
  private static final Duration SNAPSHOT_INTERVAL = Duration.ofSeconds(2);

  final Cluster cluster;
  final StateEstimation estimation;
  final Budget budget;
  final Plant plant;
  final Trust trust;
  final ModelPublisher publisher;
  final StreamGovernor governor;
  final DatasetBuilder builder;
  final ModelFeed onBoardModels;

  private final Recipe recipe;
  private final DatasetFolder dataset;
  private final Deque<Service> running = new ArrayDeque<>();

  Pipeline(
      Cluster cluster,
      StateEstimation estimation,
      Budget budget,
      Recipe recipe,
      DataFolder folder,
      Signer signer) {
    this.cluster = cluster;
    this.estimation = estimation;
    this.budget = budget;
    this.recipe = recipe;
    plant = estimation.plant();
    dataset = folder.dataset();
    trust = Trust.in(signer.publicKeys());
    publisher = new ModelPublisher(cluster, plant.spec(), trust, signer);
    try {
      governor =
          started(
              new StreamGovernor(
                  cluster,
                  new GovernorSettings(estimation, budget, Sampling.DEFAULT),
                  trust,
                  folder.state(),
                  STREAM_THREADS));
      builder =
          started(
              new DatasetBuilder(
                  cluster, plant.spec(), dataset, Retention.DEFAULT, SNAPSHOT_INTERVAL));
      onBoardModels = started(new ModelFeed(cluster, plant.spec(), trust));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** It takes candidates through their stages at once, but trains only when rescheduled. */
  TrainerService startTrainer(StageRules rules) {
    return started(
        new TrainerService(
            cluster,
            plant,
            publisher,
            dataset,
            new TrainerService.Settings(Schedule.NEVER, recipe, rules)));
  }

  /** Returns its address. */
  String startDashboard(Dashboard.Settings settings) {
    Monitor monitor = new Monitor();
    Dashboard dashboard = started(new Dashboard(cluster, plant, trust, settings, monitor));
    monitor.follow(dashboard);
    return dashboard.url();
  }

  private <T extends Service> T started(T service) {
    running.push(service);
    return service;
  }

  @Override
  public void checkHealth() {
    running.forEach(Service::checkHealth);
  }

  @Override
  public void close() {
    while (!running.isEmpty()) {
      running.pop().close();
    }
    publisher.close();
  }
}

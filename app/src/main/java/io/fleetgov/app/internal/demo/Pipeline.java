package io.fleetgov.app.internal.demo;

import io.fleetgov.core.Plant;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.model.ModelFeed;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** The services of a deployment, started together against one cluster and stopped in reverse. */
final class Pipeline implements Service {
  private static final int STREAM_THREADS = 2;
  private static final Duration SNAPSHOT_INTERVAL = Duration.ofSeconds(2);

  final StreamGovernor governor;
  final DatasetBuilder builder;
  final TrainerService trainer;
  final ModelFeed onBoardModels;

  private final Deque<Service> running = new ArrayDeque<>();

  Pipeline(Cluster cluster, Plant plant, DataFolder folder, Schedule schedule) {
    DatasetFolder dataset = folder.dataset();
    try {
      governor = started(new StreamGovernor(cluster, plant, folder.state(), STREAM_THREADS));
      builder = started(new DatasetBuilder(cluster, plant.spec(), dataset, SNAPSHOT_INTERVAL));
      trainer =
          started(new TrainerService(cluster, plant, dataset, schedule, NetworkSearch.DEFAULT));
      onBoardModels = started(new ModelFeed(cluster, plant.spec()));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private <T extends Service> T started(T service) {
    running.push(service);
    return service;
  }

  void stopTrainer() {
    running.remove(trainer);
    trainer.close();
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
  }
}

package io.fleetgov.kafka.internal.release;

import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import java.time.Duration;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a {@link ModelCatalog} up to date with the models topic, on a thread of its own. */
public final class ModelFeed implements Service, ModelSource {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFeed.class);
  private static final Duration POLL = Duration.ofMillis(100);

  private final ModelCatalog catalog;
  private final ModelTopic topic;
  private final Worker worker;

  /** Returns once the topic is read to its end, so that no sample meets an outdated model. */
  public ModelFeed(Cluster cluster, PlantSpec plant, Trust trust) {
    catalog = new ModelCatalog(plant, trust);
    topic = new ModelTopic(cluster, catalog);
    topic.catchUp();
    logRelease();
    worker = Worker.startPatient("model-feed", this::poll);
  }

  /** Reads the topic as it stands now. Refusals are counted in the catalog, and not logged. */
  public static ModelCatalog readOnce(Cluster cluster, PlantSpec plant, Trust trust) {
    ModelCatalog catalog = new ModelCatalog(plant, trust);
    ModelReader.readQuietly(cluster, catalog);
    return catalog;
  }

  @Override
  public Lineup lineup() {
    return catalog.lineup();
  }

  @Override
  public long refusedRecords() {
    return catalog.refusedRecords();
  }

  private void poll() {
    long before = lineup().release();
    topic.poll(POLL);
    if (lineup().release() != before) {
      logRelease();
    }
  }

  private void logRelease() {
    Release release = catalog.standing();
    if (release.getNumber() == 0) {
      LOG.info("no model is in service: the nominal is the previous command");
      return;
    }
    LOG.info(
        "release {}: {} is in service{}",
        release.getNumber(),
        Text.model(release.getModelVersion()),
        release.getCandidates().stream()
            .map(
                each ->
                    ", model "
                        + each.getVersion()
                        + (each.getStage() == Stage.CANARY ? " is the canary" : " is shadowed"))
            .collect(Collectors.joining()));
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.close();
    topic.close();
  }
}

package io.fleetgov.schemas.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.kafka.Worker;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a {@link ModelCatalog} up to date with the models topic, on a thread of its own. */
public final class ModelFeed implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFeed.class);

  private final ModelCatalog catalog;
  private final TopicReader reader;
  private final Worker worker;

  /** Returns once the topic is read to its end, so that no sample meets an outdated model. */
  public ModelFeed(Cluster cluster, PlantSpec plant) {
    catalog = new ModelCatalog(plant);
    reader = new TopicReader(cluster, Topics.MODELS);
    reader.readToEnd(record -> accept(catalog, record));
    logRelease();
    worker = Worker.start("model-feed", this::poll);
  }

  /** Reads the topic as it stands now. */
  public static ModelCatalog readOnce(Cluster cluster, PlantSpec plant) {
    ModelCatalog catalog = new ModelCatalog(plant);
    try (TopicReader reader = new TopicReader(cluster, Topics.MODELS)) {
      reader.readToEnd(record -> accept(catalog, record));
    }
    return catalog;
  }

  public InService inService() {
    return catalog.inService();
  }

  private void poll() {
    long before = inService().release();
    reader.poll(record -> accept(catalog, record));
    if (inService().release() != before) {
      logRelease();
    }
  }

  private void logRelease() {
    InService now = inService();
    if (now.release() == 0) {
      LOG.info("no model is in service: the nominal is the previous command");
    } else {
      LOG.info("model {} is in service (release {})", now.version(), now.release());
    }
  }

  static void accept(ModelCatalog catalog, ConsumerRecord<byte[], byte[]> record) {
    String key = record.key() == null ? "" : new String(record.key(), UTF_8);
    catalog
        .accept(key, record.value())
        .ifPresent(
            why ->
                LOG.warn(
                    "refused {} at offset {} of {}: {}",
                    Text.quote(key),
                    record.offset(),
                    Topics.MODELS,
                    why));
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.close();
    reader.close();
  }
}

package io.fleetgov.schemas.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.kafka.Worker;
import io.fleetgov.schemas.internal.signing.Trust;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a {@link ModelCatalog} up to date with the models topic, on a thread of its own. */
public final class ModelFeed implements Service, ModelSource {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFeed.class);
  private static final int LOGGED_IN_A_ROW = 10;

  private final ModelCatalog catalog;
  private final TopicReader reader;
  private final Worker worker;

  /** Returns once the topic is read to its end, so that no sample meets an outdated model. */
  public ModelFeed(Cluster cluster, PlantSpec plant, Trust trust) {
    catalog = new ModelCatalog(plant, trust);
    reader = new TopicReader(cluster, Topics.MODELS);
    catchUp(catalog, reader);
    logRelease();
    worker = Worker.startPatient("model-feed", this::poll);
  }

  /** Reads the topic as it stands now. Refusals are counted in the catalog, and not logged. */
  public static ModelCatalog readOnce(Cluster cluster, PlantSpec plant, Trust trust) {
    ModelCatalog catalog = new ModelCatalog(plant, trust);
    try (TopicReader reader = new TopicReader(cluster, Topics.MODELS)) {
      reader.readToEnd(record -> catalog.accept(keyOf(record), record.value()));
    }
    return catalog;
  }

  /**
   * Reads to the topic's end. A retired key can make a long history of refusals, so few are logged.
   */
  public static void catchUp(ModelCatalog catalog, TopicReader reader) {
    long quietFrom = catalog.refusedRecords() + LOGGED_IN_A_ROW;
    reader.readToEnd(
        record -> {
          if (catalog.refusedRecords() < quietFrom) {
            accept(catalog, record);
          } else {
            catalog.accept(keyOf(record), record.value());
          }
        });
    if (catalog.refusedRecords() > quietFrom) {
      LOG.warn(
          "refused {} more records of {}", catalog.refusedRecords() - quietFrom, Topics.MODELS);
    }
  }

  /** Hands a record to a catalog, and logs a refusal. */
  public static void accept(ModelCatalog catalog, ConsumerRecord<byte[], byte[]> record) {
    catalog
        .accept(keyOf(record), record.value())
        .ifPresent(
            refusal ->
                LOG.warn(
                    "refused {} at offset {} of {}: {} ({} refused so far)",
                    Text.quote(keyOf(record)),
                    record.offset(),
                    Topics.MODELS,
                    refusal.detail(),
                    catalog.refusedRecords()));
  }

  @Override
  public Lineup lineup() {
    return catalog.lineup();
  }

  @Override
  public long refusedRecords() {
    return catalog.refusedRecords();
  }

  private static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  private void poll() {
    long before = lineup().release();
    reader.poll(record -> accept(catalog, record));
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
    reader.close();
  }
}

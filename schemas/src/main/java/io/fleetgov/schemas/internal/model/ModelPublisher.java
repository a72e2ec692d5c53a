package io.fleetgov.schemas.internal.model;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Sender;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import java.time.Instant;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes to the models topic. It belongs to one thread. */
public final class ModelPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelPublisher.class);

  private final ModelCatalog catalog;
  private final TopicReader reader;
  private final Sender sender;

  public ModelPublisher(Cluster cluster, PlantSpec plant) {
    catalog = new ModelCatalog(plant);
    reader = new TopicReader(cluster, Topics.MODELS);
    sender = new Sender(cluster);
  }

  /** The model in service as the topic stands now. */
  public InService inService() {
    reader.readToEnd(record -> ModelFeed.accept(catalog, record));
    return catalog.inService();
  }

  /** Gives a model the next version, and puts it in service. Returns that version. */
  public long publish(ModelRecord.Builder model, String reason) {
    inService();
    long version = catalog.nextVersion();
    long number = catalog.nextReleaseNumber();
    byte[] value = Wire.MODEL.encode(model.setVersion(version).build());
    Release release =
        Release.newBuilder()
            .setNumber(number)
            .setCreated(Instant.now())
            .setModelVersion(version)
            .setModelSha256(Sha256.of(value))
            .setReason(reason)
            .build();
    sender.send(Topics.MODELS, ModelCatalog.MODEL_PREFIX + version, value);
    sender.flush();
    sender.send(Topics.MODELS, ModelCatalog.RELEASE_PREFIX + number, Wire.RELEASE.encode(release));
    sender.flush();
    return version;
  }

  /** Sends again each sound record that a bad one has overwritten, before compaction erases it. */
  public void repair() {
    reader.readAvailable(record -> ModelFeed.accept(catalog, record));
    Map<String, byte[]> overwritten = catalog.overwrittenRecords();
    if (!overwritten.isEmpty()) {
      overwritten.forEach((key, value) -> sender.send(Topics.MODELS, key, value));
      sender.flush();
      inService();
      LOG.warn("restored {} on {}", overwritten.keySet(), Topics.MODELS);
    }
  }

  @Override
  public void close() {
    reader.close();
    sender.close();
  }
}

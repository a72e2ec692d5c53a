package io.fleetgov.kafka.internal.release;

import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicIdentity;
import io.fleetgov.schemas.Topics;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the models topic into a catalog, and starts over when that topic is made anew, as a service
 * that started then would. It belongs to one thread.
 */
public final class ModelTopic implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelTopic.class);

  private final Cluster cluster;
  private final ModelCatalog catalog;
  private final TopicIdentity identity;
  private ModelReader reader;
  private boolean madeAnew;

  public ModelTopic(Cluster cluster, ModelCatalog catalog) {
    this.cluster = cluster;
    this.catalog = catalog;
    reader = new ModelReader(cluster, catalog);
    identity = new TopicIdentity(cluster, Topics.MODELS);
  }

  /** Reads to the topic's end. */
  public void catchUp() {
    reader(identity.hasChangedNow()).catchUp();
  }

  /** Takes the next records, waiting up to a given time if there are none. */
  public void poll(Duration wait) {
    reader(identity.hasChanged()).poll(wait);
  }

  long offsetOf(long release) {
    return reader.offsetOf(release);
  }

  private ModelReader reader(boolean changed) {
    // An outage may put the starting over off until the next call.
    madeAnew |= changed;
    if (madeAnew) {
      ModelReader fresh = new ModelReader(cluster, catalog);
      LOG.warn(
          "{} was made anew, so release {} no longer holds",
          Topics.MODELS,
          catalog.lineup().release());
      reader.close();
      reader = fresh;
      catalog.forget();
      madeAnew = false;
    }
    return reader;
  }

  @Override
  public void close() {
    identity.close();
    reader.close();
  }
}

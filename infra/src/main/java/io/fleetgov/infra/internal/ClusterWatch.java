package io.fleetgov.infra.internal;

import io.fleetgov.schemas.internal.kafka.AdminCalls;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Worker;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when Kafka stops answering and when it is back, since its clients retry in silence. */
public final class ClusterWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  private final Cluster cluster;
  private boolean lost;

  private ClusterWatch(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Watches for as long as the process lives. */
  public static void start(Cluster cluster) {
    Worker.start("cluster-watch", new ClusterWatch(cluster)::look);
  }

  /** Gives one clear error, in good time, if no broker answers. */
  public static void requireReachable(Cluster cluster) {
    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.describeCluster().clusterId());
    } catch (org.apache.kafka.common.errors.TimeoutException e) {
      throw new KafkaException(
          "no answer from Kafka at "
              + cluster.bootstrapServers()
              + "; check --bootstrap-server, or start one with 'fleetgov broker'");
    }
  }

  private void look() {
    Worker.pause(INTERVAL);
    try {
      requireReachable(cluster);
      if (lost) {
        LOG.info("Kafka at {} answers again", cluster.bootstrapServers());
      }
      lost = false;
    } catch (KafkaException e) {
      if (!lost) {
        LOG.warn("Kafka at {} has stopped answering", cluster.bootstrapServers());
      }
      lost = true;
    }
  }
}

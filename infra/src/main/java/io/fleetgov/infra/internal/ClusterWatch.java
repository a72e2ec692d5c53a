package io.fleetgov.infra.internal;

import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when Kafka stops answering and when it is back, since its clients retry in silence. */
public final class ClusterWatch implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final int PATIENCE_MS = 10_000;

  private final Cluster cluster;
  private final Admin admin;
  private final Worker worker;
  private @Nullable String clusterId;
  private volatile boolean lost;

  public ClusterWatch(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.newAdmin();
    worker = Worker.start("cluster-watch", this::look);
  }

  /** Gives one clear error, in good time, if no broker answers or lets us in. */
  public static void requireReachable(Cluster cluster) {
    String kafka = "Kafka at " + cluster.bootstrapServers();
    try (Admin admin = firstClient(cluster)) {
      AdminCalls.await(admin.describeCluster().clusterId());
    } catch (org.apache.kafka.common.errors.TimeoutException e) {
      throw new KafkaException(
          "no answer from "
              + kafka
              + "; check "
              + UserOption.BOOTSTRAP_SERVER
              + " and security.protocol, or start one with 'fleetgov broker'");
    } catch (SaslAuthenticationException e) {
      throw new BadInputException(
          kafka
              + " refused the login; check the user and password in sasl.jaas.config ("
              + e.getMessage()
              + ")",
          e);
    } catch (SslAuthenticationException e) {
      throw new BadInputException(
          "no TLS connection to "
              + kafka
              + "; check ssl.truststore.location, and that its certificate has that name ("
              + Causes.root(e).getMessage()
              + ")",
          e);
    } catch (org.apache.kafka.common.errors.AuthenticationException e) {
      throw new BadInputException(
          kafka
              + " takes no such login; check the port, security.protocol and sasl.mechanism ("
              + e.getMessage()
              + ")",
          e);
    }
  }

  /** Making a client opens no connection, so what stops it is a setting. */
  private static Admin firstClient(Cluster cluster) {
    try {
      return cluster.newAdmin();
    } catch (KafkaException e) {
      Throwable root = Causes.root(e);
      if (Causes.isMiswrittenLogin(e) || root instanceof ConfigException) {
        throw e;
      }
      String why =
          root instanceof java.nio.file.NoSuchFileException
              ? "there is no file " + root.getMessage()
              : root.getMessage();
      throw new BadInputException(
          "Kafka's client cannot start: "
              + why
              + "; check sasl.mechanism, sasl.jaas.config and the ssl settings",
          e);
    }
  }

  public boolean isLost() {
    return lost;
  }

  private void look() {
    try {
      String id =
          AdminCalls.await(
              admin
                  .describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MS))
                  .clusterId());
      if (clusterId != null && !clusterId.equals(id)) {
        // Kafka's clients would wait for ever for offsets and groups that are gone.
        throw new IllegalStateException(
            "Kafka at "
                + cluster.bootstrapServers()
                + " is now another cluster, without the records of the one before");
      }
      clusterId = id;
      if (lost) {
        LOG.info("Kafka at {} answers again", cluster.bootstrapServers());
      }
      lost = false;
    } catch (KafkaException e) {
      if (!lost && !Thread.currentThread().isInterrupted()) {
        LOG.warn(
            "Kafka at {} has stopped answering{}",
            cluster.bootstrapServers(),
            e instanceof RetriableException ? "" : ": " + e.getMessage());
      }
      lost = true;
    }
    Worker.pause(INTERVAL);
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.interrupt();
    worker.close();
    admin.close(Duration.ZERO);
  }
}

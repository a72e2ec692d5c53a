package io.fleetgov.app.internal.monitor;

import io.fleetgov.app.internal.web.Reply;
import io.fleetgov.app.internal.web.Route;
import io.fleetgov.app.internal.web.WebServer;
import io.fleetgov.infra.internal.ClusterWatch;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One process's metrics, liveness and readiness. */
public final class Monitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private @Nullable WebServer server;
  private volatile @Nullable ClusterWatch kafka;
  private volatile @Nullable Service service;
  private volatile boolean stopping;

  public Monitor() {
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    meters().gauge("ready", "1 while the service is ready", () -> whyNotReady().isEmpty() ? 1 : 0);
  }

  public Meters meters() {
    return new Meters(registry);
  }

  public void serveAt(String host, int port) {
    server = new WebServer(host, port, "--metrics-port or --metrics-host", routes());
    LOG.info("metrics at {}metrics", server.url());
  }

  public Map<String, Route> routes() {
    return Map.of(
        "/metrics", query -> new Reply(200, "text/plain; version=0.0.4", registry.scrape()),
        "/health/live", query -> verdict(whyNotLive(), "live"),
        "/health/ready", query -> verdict(whyNotReady(), "ready"));
  }

  /** From now on, says when this cluster goes away. */
  public Cluster watch(Cluster cluster) {
    kafka = new ClusterWatch(cluster);
    meters().gauge("kafka.connected", "1 while a broker answers", () -> isKafkaLost() ? 0 : 1);
    meters()
        .total(
            "expired.records",
            "Records that Kafka deleted before this service had read them",
            cluster.expired()::count);
    return cluster;
  }

  /** The start is over, and the process is as well as this service is. */
  public void follow(Service started) {
    service = started;
  }

  /** Ends readiness, and stays live for as long as the service takes to close. */
  public void stopping() {
    stopping = true;
    if (isKafkaLost()) {
      LOG.info("stopping, which can take half a minute without Kafka");
    }
  }

  /** Throws what has stopped the service, or has made its cluster useless. */
  public void checkHealth() {
    Optional.ofNullable(kafka).ifPresent(Service::checkHealth);
    Optional.ofNullable(service).ifPresent(Service::checkHealth);
  }

  private boolean isKafkaLost() {
    ClusterWatch watch = kafka;
    return watch != null && watch.isLost();
  }

  /** An outage of Kafka does not count, since a restart would not mend it. */
  private Optional<String> whyNotLive() {
    try {
      if (!stopping) {
        checkHealth();
      }
      return Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of("failed; the log says why");
    }
  }

  private Optional<String> whyNotReady() {
    Service running = service;
    if (running == null || stopping) {
      return Optional.of(stopping ? "stopping" : "starting");
    }
    return isKafkaLost()
        ? Optional.of("Kafka does not answer")
        : whyNotLive().or(running::whyNotReady);
  }

  private static Reply verdict(Optional<String> fault, String well) {
    return Reply.text(fault.isPresent() ? 503 : 200, fault.orElse(well));
  }

  @Override
  public void close() {
    Optional.ofNullable(server).ifPresent(WebServer::close);
    Optional.ofNullable(kafka).ifPresent(ClusterWatch::close);
    registry.close();
  }
}

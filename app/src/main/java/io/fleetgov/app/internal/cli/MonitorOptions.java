package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.web.WebServer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a service's metrics and health are served. */
@FlagGroup("Metrics")
final class MonitorOptions {
  @Option(
      names = "--metrics-port",
      paramLabel = "N",
      description =
          "Serve /metrics, /health/live and /health/ready on this port; 0 takes any that is free.")
  @Nullable Integer port;

  @Option(
      names = "--metrics-host",
      paramLabel = "ADDRESS",
      description = "The address to serve them on.")
  String host = WebServer.LOOPBACK;

  /** Starts before Kafka is asked anything, so that a slow start is live and not ready. */
  Monitor start() {
    StopSignal.expect();
    Monitor monitor = new Monitor();
    if (port != null) {
      monitor.serveAt(host, Limits.within("--metrics-port", port.intValue(), 0, 65_535));
    }
    return monitor;
  }
}

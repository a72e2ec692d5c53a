package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.dashboard.Dashboard;
import io.fleetgov.app.internal.web.WebServer;
import picocli.CommandLine.Option;

/** The flags that say where the dashboard is served. */
@FlagGroup("Serving the dashboard")
final class PageOptions {
  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The dashboard's port; 0 takes any that is free.")
  int port = Dashboard.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The address to serve it on. It has no login, so 0.0.0.0 shows it to the whole network.")
  String host = WebServer.LOOPBACK;

  @Option(
      names = "--span",
      paramLabel = "SECONDS",
      description = "How much time it shows, up to the newest record, in whole minutes.")
  long spanS = Dashboard.DEFAULT_SPAN.toSeconds();

  Dashboard.Settings settings() {
    return new Dashboard.Settings(
        host,
        Limits.within("--port", port, 0, 65_535),
        Limits.seconds("--span", (double) spanS, 60, 604_800));
  }
}

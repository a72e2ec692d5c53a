package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.dashboard.Dashboard;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "dashboard",
    description = "Serve a live, read-only page of the fleet, its models and its dataset.",
    footer = "fleetgov dashboard --public-key fleet.pub")
final class DashboardCommand implements Runnable {
  @Mixin PageOptions page;
  @Mixin PlantOptions chosen;
  @Mixin KafkaOptions kafka;
  @Mixin TrustOptions trust;
  @Mixin MonitorOptions monitoring;

  @Override
  public void run() {
    Dashboard.Settings settings = page.settings();
    Trust trusted = trust.optional();
    Plant plant = chosen.plant();
    try (Monitor monitor = monitoring.start()) {
      Cluster cluster = monitor.watch(kafka.reach());
      StopSignal.serve(monitor, () -> new Dashboard(cluster, plant, trusted, settings, monitor));
    }
  }
}

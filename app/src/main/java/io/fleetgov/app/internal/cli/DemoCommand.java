package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.demo.Demo;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Run the whole loop against an embedded broker.")
final class DemoCommand implements Runnable {
  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "Simulated driving time of each vehicle.")
  double durationS = 60;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where everything is kept (default: a new folder under " + DataFolder.DEFAULT + ").")
  @Nullable Path dataDir;

  @Mixin FleetOptions fleet;
  @Mixin OutputOptions output;

  @Override
  public void run() {
    Plant plant = new AirPathPlant();
    List<DemandProfile> profiles = fleet.profiles(plant.spec());
    String stamp =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss").format(OffsetDateTime.now(ZoneOffset.UTC));
    DataFolder folder =
        new DataFolder(dataDir != null ? dataDir : Path.of(DataFolder.DEFAULT, "demo-" + stamp));
    ServiceLogs.quieten();
    output.print(
        Demo.run(plant, profiles, Limits.durationS(durationS), folder, StopSignal.listen()));
  }
}

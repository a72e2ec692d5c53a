package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that turn a file into a demand. */
@FlagGroup("From speed or power to a demand")
final class ProfileOptions {
  private static final Logger LOG = LoggerFactory.getLogger(ProfileOptions.class);

  @Mixin TableOptions table;

  @Option(names = "--mass-kg", paramLabel = "KG", description = "The car's mass.")
  double massKg = LoadFollowing.DEFAULT.massKg();

  @Option(names = "--road-a", paramLabel = "N", description = "Road load: the constant term.")
  double roadAN = LoadFollowing.DEFAULT.roadAN();

  @Option(names = "--road-b", paramLabel = "NS/M", description = "Road load: the term in speed.")
  double roadBNSM = LoadFollowing.DEFAULT.roadBNSM();

  @Option(
      names = "--road-c",
      paramLabel = "NS2/M2",
      description = "Road load: the term in speed squared.")
  double roadCNS2M2 = LoadFollowing.DEFAULT.roadCNS2M2();

  @Option(
      names = "--efficiency",
      paramLabel = "SHARE",
      description = "The drivetrain's efficiency.")
  double efficiency = LoadFollowing.DEFAULT.drivetrainEfficiency();

  @Option(names = "--auxiliary-w", paramLabel = "W", description = "The load at rest.")
  double auxiliaryW = LoadFollowing.DEFAULT.auxiliaryW();

  @Option(
      names = "--full-power-w",
      paramLabel = "W",
      description = "The load that asks for the most current.")
  double fullPowerW = LoadFollowing.DEFAULT.fullPowerW();

  LoadFollowing rule() {
    return new LoadFollowing(
        Limits.within("--mass-kg", massKg, 1, 1e6),
        Limits.within("--road-a", roadAN, -1e6, 1e6),
        Limits.within("--road-b", roadBNSM, -1e6, 1e6),
        Limits.within("--road-c", roadCNS2M2, -1e6, 1e6),
        Limits.within("--efficiency", efficiency, 0.01, 1),
        Limits.within("--auxiliary-w", auxiliaryW, 0, 1e9),
        Limits.within("--full-power-w", fullPowerW, 1, 1e9));
  }

  /** Reads a profile, and logs what the user should know about it. */
  ProfileFile read(Path file, Plant plant, Interval window) {
    try (Table opened = table.open(file, plant)) {
      ProfileFile profile = new ProfileFile(opened, rule(), window);
      profile
          .summary()
          .warnings()
          .forEach(warning -> LOG.warn("{}: {}", Table.nameOf(file), warning));
      return profile;
    }
  }
}

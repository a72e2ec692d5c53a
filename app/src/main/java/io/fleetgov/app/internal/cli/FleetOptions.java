package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe a simulated fleet. */
final class FleetOptions {
  private static final int MAX_VEHICLES = 5_000;

  @Option(names = "--vehicles", paramLabel = "N", description = "How many vehicles drive.")
  int vehicles = 50;

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Speed, power or current over time; may be repeated. Without it, driving is generated.")
  List<Path> files = new ArrayList<>();

  @Mixin ScenarioOptions scenario;
  @Mixin ProfileOptions profile;

  List<Scenario> scenarios(PlantOptions chosen) {
    Limits.within("--vehicles", vehicles, 1, MAX_VEHICLES);

    return scenario.scenarios(chosen, vehicles, window -> profiles(chosen.plant(), window));
  }

  private List<DemandProfile> profiles(Plant plant, Interval window) {
    if (files.isEmpty() && profile.table.vehicleId != null) {
      throw new BadInputException(
          "--vehicle picks rows of a --profile; the fleet's size is --vehicles");
    } else if (files.isEmpty()) {
      return FleetProfiles.generated(
          vehicles, scenario.seed, profile.rule(), window, PlantTraits.of(plant).slowness());
    }
    List<DemandProfile> drives =
        files.stream()
            .flatMap(file -> profile.read(file, plant, window).demands().stream())
            .toList();
    if (drives.size() > vehicles) {
      throw new BadInputException(
          "each of the " + drives.size() + " profiles needs a vehicle; raise --vehicles");
    }
    return FleetProfiles.sharing(vehicles, drives);
  }
}

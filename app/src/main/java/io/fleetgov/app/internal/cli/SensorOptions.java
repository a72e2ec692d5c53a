package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what a vehicle measures, and so whether it needs an estimator. */
final class SensorOptions {
  @Option(
      names = "--sensors",
      paramLabel = "NAME",
      split = ",",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "The vehicle's sensors, as in p_sm,omega_cp,air_flow, whose readings take the state's place. Implies --robust.")
  List<String> names = new ArrayList<>();

  @Mixin RobustOptions robust;

  StateEstimation estimation(Plant plant) {
    try {
      return names.isEmpty()
          ? robust.estimation(plant)
          : StateEstimation.from(Sensors.named(plant, names), plant);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--sensors: " + e.getMessage(), e);
    }
  }
}

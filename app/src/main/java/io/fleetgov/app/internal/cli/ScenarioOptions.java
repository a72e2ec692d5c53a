package io.fleetgov.app.internal.cli;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.airpath.NineStateProcess;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that make a simulated plant differ from the one that its governor knows. */
@FlagGroup("The simulated plant")
final class ScenarioOptions {
  @Option(
      names = "--disturbed",
      description = "Nine-state: the paper's disturbance, a stack 5 K hotter in air half as humid.")
  boolean disturbed;

  @Option(
      names = "--stack-temperature-k",
      paramLabel = "K",
      split = ",",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Nine-state: the stack's true temperature. Vehicles take several in turn.")
  List<Double> temperaturesK = new ArrayList<>();

  @Option(
      names = "--humidity",
      paramLabel = "SHARE",
      split = ",",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Nine-state: the air's true relative humidity, from 0 to 1. Likewise.")
  List<Double> humidities = new ArrayList<>();

  @Option(
      names = "--vary",
      description = "Nine-state: each vehicle gets a random part of the disturbance.")
  boolean vary;

  @Option(names = "--noise", description = "Add white noise to what the sensors read.")
  boolean noise;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the noise, of --vary and of generated driving.")
  long seed = 1;

  /** A scenario for each of the profiles that {@code profilesIn} makes for a window. */
  List<Scenario> scenarios(
      PlantOptions chosen, int vehicles, Function<Interval, List<DemandProfile>> profilesIn) {
    requireFit(chosen);
    SplittableRandom random = new SplittableRandom(seed).split();
    AirPathPlant nineState = chosen.isNineState() ? (AirPathPlant) chosen.plant() : null;
    List<Climate> climates =
        nineState == null
            ? List.of()
            : IntStream.range(0, vehicles)
                .mapToObj(vehicle -> climate(nineState, vehicle, random))
                .toList();
    Interval window = nineState == null ? chosen.spec().window() : windowFor(nineState, climates);
    List<DemandProfile> profiles = profilesIn.apply(window);
    List<Scenario> scenarios = new ArrayList<>();
    for (int i = 0; i < vehicles; i++) {
      Long noiseSeed = noise ? random.nextLong() : null;
      scenarios.add(
          nineState == null
              ? new Scenario(profiles.get(i), null, null, noiseSeed)
              : new Scenario(profiles.get(i), window, climates.get(i), noiseSeed));
    }
    return scenarios;
  }

  private void requireFit(PlantOptions chosen) {
    if (!chosen.isNineState()
        && (disturbed || vary || !temperaturesK.isEmpty() || !humidities.isEmpty())) {
      throw new BadInputException(
          "--disturbed, --vary, --stack-temperature-k and --humidity need --plant nine-state");
    } else if (noise && chosen.plant().uncertainty().isEmpty()) {
      throw new BadInputException(
          "--noise: the plant states no uncertainty, and so no sensor noise");
    }
    temperaturesK.forEach(kelvin -> Limits.within("--stack-temperature-k", kelvin, 323, 368));
    humidities.forEach(share -> Limits.within("--humidity", share, 0, 1));
  }

  private Climate climate(AirPathPlant plant, int vehicle, SplittableRandom random) {
    Climate nominal = Climate.nominal(plant);
    Climate drawn =
        vary
            ? nominal.disturbed(random.nextDouble(), random.nextDouble())
            : disturbed ? nominal.disturbed() : nominal;
    return new Climate(
        inTurn(temperaturesK, vehicle, drawn.stackTemperatureK()),
        inTurn(humidities, vehicle, drawn.humidity()));
  }

  private static double inTurn(List<Double> values, int vehicle, double otherwise) {
    return values.isEmpty() ? otherwise : values.get(vehicle % values.size());
  }

  /** The hottest stack is the nearest to surge, and the whole fleet gets its window. */
  private static Interval windowFor(AirPathPlant plant, List<Climate> climates) {
    try {
      return NineStateProcess.window(
          plant, Collections.max(climates, Comparator.comparingDouble(Climate::stackTemperatureK)));
    } catch (NoSteadyStateException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}

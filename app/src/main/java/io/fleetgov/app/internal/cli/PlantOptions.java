package io.fleetgov.app.internal.cli;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathSpec;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that say which plant a command is about. All services of a cluster need the same. */
@FlagGroup("Choosing the plant")
final class PlantOptions {
  private static final Logger LOG = LoggerFactory.getLogger(PlantOptions.class);

  private static final String REDUCED = "reduced";
  private static final String NINE_STATE = "nine-state";

  @Option(
      names = "--plant",
      paramLabel = "NAME",
      description =
          "reduced (the default), nine-state, or the id of a plant in a jar. nine-state is a simulator: its governors are those of reduced.")
  @Nullable String name;

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description = "Changes to the fuel cell's parameters, as lines of 'name = value'.")
  @Nullable Path parameters;

  @Option(
      names = "--plant-jar",
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A jar with a plant of your own, whose code is run. Repeat it for libraries.")
  List<Path> jars = new ArrayList<>();

  private final Lazy<Plant> plant = new Lazy<>(this::load);

  Plant plant() {
    return plant.get();
  }

  PlantSpec spec() {
    return plant().spec();
  }

  PlantOptions withParameters(Path file) {
    PlantOptions other = new PlantOptions();
    other.name = name;
    other.jars = jars;
    other.parameters = file;
    return other;
  }

  boolean isNineState() {
    return NINE_STATE.equalsIgnoreCase(name);
  }

  private Plant load() {
    Plant loaded = (name == null ? jars.isEmpty() : isAirPath(name)) ? airPath() : fromJars();
    Interval window = loaded.spec().window();
    if (parameters != null || !jars.isEmpty()) {
      SteadyRange.of(loaded)
          .filter(range -> !range.equals(window))
          .ifPresent(
              range ->
                  LOG.warn(
                      Text.format(
                          "the governor keeps this plant between about %.4g and %.4g %s, since elsewhere it would rest too near a limit%s",
                          range.min(),
                          range.max(),
                          loaded.spec().commandUnit(),
                          PlantTraits.of(loaded)
                              .idleAdvice()
                              .map(advice -> "; to go lower, " + advice)
                              .orElse(""))));
    }
    return loaded;
  }

  private static boolean isAirPath(String name) {
    return List.of(REDUCED, NINE_STATE, AirPathSpec.ID).contains(name.toLowerCase(Locale.ROOT));
  }

  private Plant airPath() {
    if (!jars.isEmpty()) {
      throw new BadInputException("--plant " + name + " is built in, and takes no --plant-jar");
    }
    return parameters == null ? new AirPathPlant() : ParameterFile.read(parameters);
  }

  private Plant fromJars() {
    Plant found = PlantJars.find(name, jars);
    if (parameters != null) {
      throw new BadInputException(
          "--parameters is for the fuel cell; a plant in a jar has its own in its code");
    }
    return found;
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathSpec;
import io.fleetgov.core.internal.plant.PlantCheck;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Finds a user's plant with {@link ServiceLoader}, in some jars or on the class path. */
final class PlantJars {
  private static final String SERVICE_FILE = "META-INF/services/" + Plant.class.getName();

  private PlantJars() {}

  /** The plant with an id, or the only one. It has been checked that it can be governed. */
  static Plant find(@Nullable String id, List<Path> jars) {
    // The loader stays open, since the plant's classes may be needed until the process ends.
    ClassLoader loader =
        new URLClassLoader(
            jars.stream().map(PlantJars::urlOf).toArray(URL[]::new),
            PlantJars.class.getClassLoader());
    String source = jars.isEmpty() ? "the class path" : jars.get(0).toString();
    try {
      Plant plant =
          choose(
              id,
              ServiceLoader.load(Plant.class, loader).stream()
                  .map(ServiceLoader.Provider::get)
                  .toList(),
              jars);
      if (plant.spec().id().equals(AirPathSpec.ID)) {
        throw new IllegalArgumentException("its id is that of the built-in plant");
      }
      PlantCheck.requireGovernable(plant);
      return plant;
    } catch (BadInputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(source + ": its plant is refused: " + e.getMessage(), e);
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      throw new BadInputException(
          source + ": its plant cannot be loaded: " + (e.getCause() == null ? e : e.getCause()), e);
    }
  }

  private static Plant choose(@Nullable String id, List<Plant> found, List<Path> jars) {
    List<Plant> matching =
        found.stream().filter(plant -> id == null || plant.spec().id().equals(id)).toList();
    if (matching.size() == 1) {
      return matching.get(0);
    } else if (found.isEmpty() && !jars.isEmpty()) {
      throw new BadInputException(
          jars.get(0) + ": it offers no plant; list the class in " + SERVICE_FILE);
    } else if (found.isEmpty()) {
      throw new BadInputException(
          "there is no plant "
              + Text.quote(String.valueOf(id))
              + "; give --plant reduced or nine-state, or its jar as --plant-jar");
    }
    throw new BadInputException(
        "choose one plant with --plant, from "
            + found.stream().map(plant -> Text.quote(plant.spec().id())).toList());
  }

  private static URL urlOf(Path jar) {
    try {
      if (!Files.isDirectory(jar)) {
        // A class loader would pass over a missing or broken file in silence.
        new JarFile(jar.toFile()).close();
      }
      return jar.toUri().toURL();
    } catch (ZipException e) {
      throw new BadInputException(jar + ": it is not a jar", e);
    } catch (IOException e) {
      throw BadInputException.cannot("read", jar, e);
    }
  }
}

package io.fleetgov.core.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Clean-up of temporary folders. */
public final class Folders {
  private Folders() {}

  /** Deletes what it can; whatever stays is left to the system's own cleaning. */
  public static void deleteQuietly(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // Nothing of value is in it.
    }
  }
}

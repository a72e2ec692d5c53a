package io.fleetgov.schemas.internal.files;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Listing and clean-up of folders. */
public final class Folders {
  private Folders() {}

  /** The names of a folder's entries; none if there is no such folder. */
  public static List<String> namesIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
    } catch (IOException e) {
      throw BadInputException.cannot("read", folder, e);
    }
  }

  /** Deletes what it can; whatever stays is left to the system's own cleaning. */
  public static void deleteQuietly(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // Nothing of value is in it.
    }
  }
}

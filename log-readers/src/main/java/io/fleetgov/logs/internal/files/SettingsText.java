package io.fleetgov.logs.internal.files;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.Encodings;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The lines of a small file of settings, as editors save it. */
final class SettingsText {
  private static final int MAX_BYTES = 1 << 18;

  private SettingsText() {}

  /** {@code kind} is such as "parameter file". */
  static List<String> lines(Path file, String kind) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(
            file + ": it is larger than " + (MAX_BYTES >> 10) + " KiB, and so no " + kind);
      }
      Encodings.Source source = () -> new ByteArrayInputStream(bytes);
      try (BufferedReader reader = Encodings.reader(source.open(), Encodings.detect(source))) {
        return reader.lines().toList();
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }
}

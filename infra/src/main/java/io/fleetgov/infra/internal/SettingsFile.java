package io.fleetgov.infra.internal;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.Encodings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;

/** Reads a properties file, and remembers the line of each setting. */
public final class SettingsFile {
  private static final int MAX_BYTES = 1 << 20;

  private static final Pattern SECRET_LINE =
      Pattern.compile("^\\s*[a-z.]+\\.(jaas\\.config|password|secret|key)\\s*[=:]");

  private SettingsFile() {}

  /** In the file's order. */
  public static List<Setting> read(Path file) {
    List<String> lines = lines(file);
    List<Setting> settings = new ArrayList<>();
    int first = 0;
    for (int last = 0; last < lines.size(); last++) {
      boolean comment = lines.get(first).stripLeading().matches("(?s)[#!].*");
      if (comment || !continues(lines.get(last)) || last == lines.size() - 1) {
        String origin = file + ", line " + (first + 1);
        requireNoSwallowedSecret(lines.subList(first, last + 1), origin);
        Properties parsed = parse(String.join("\n", lines.subList(first, last + 1)), origin);
        parsed
            .stringPropertyNames()
            .forEach(key -> settings.add(new Setting(key, parsed.getProperty(key), origin)));
        first = last + 1;
      }
    }
    return settings;
  }

  /** An odd number of backslashes at its end joins a line to the next. */
  private static boolean continues(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }

  /** As part of another setting's value, a secret would be logged with it. */
  private static void requireNoSwallowedSecret(List<String> joined, String origin) {
    // A login's own options may look like settings, and its value is never logged.
    if (!SECRET_LINE.matcher(joined.get(0)).find()
        && joined.stream().anyMatch(SECRET_LINE.asPredicate())) {
      throw new BadInputException(
          origin
              + ": a backslash at its end joins the next setting to it; remove it, or write it twice");
    }
  }

  private static Properties parse(String text, String origin) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          origin + ": a backslash begins a broken escape; write it twice", e);
    }
    return properties;
  }

  private static List<String> lines(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(file + ": larger than 1 MiB, so not a properties file");
      }
      // Left in, a byte-order mark would hide the first setting, which may be security.protocol.
      Charset charset = Encodings.detect(() -> new ByteArrayInputStream(bytes));
      return Encodings.reader(new ByteArrayInputStream(bytes), charset).lines().toList();
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }
}

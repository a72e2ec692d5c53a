package io.fleetgov.logs.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The flags that settle how a table is read, kept as a line of {@code name = value} for each. */
public final class MappingFile {
  private static final String VERSION_KEY = "format_version";

  private MappingFile() {}

  /** Settings for {@link ReadOptions#parse}, each of them checked. */
  public static Map<String, String> read(Path file, Plant plant) {
    Map<String, String> settings = new LinkedHashMap<>();
    List<String> lines = SettingsText.lines(file, "mapping file");
    for (int i = 0; i < lines.size(); i++) {
      try {
        take(lines.get(i).replace('\u00A0', ' ').strip(), settings, plant);
      } catch (BadInputException e) {
        throw new BadInputException(file + ": line " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    if (settings.isEmpty()) {
      throw new BadInputException(
          file + ": it sets nothing; '" + UserOption.SAVE_MAPPING + "' writes one");
    }
    settings.remove(VERSION_KEY);
    return settings;
  }

  public static void write(Path file, Map<String, String> settings) {
    StringBuilder text =
        new StringBuilder(
            "# How fleetgov reads a table. Give it as "
                + UserOption.MAPPING
                + ".\n"
                + VERSION_KEY
                + " = 1\n");
    settings.forEach(
        (key, value) -> {
          if (!Text.oneLine(value).equals(value)) {
            throw new BadInputException(
                file + ": it cannot keep the line break in " + Text.quote(value));
          }
          text.append(key)
              .append(" = ")
              .append(value.startsWith("\"") ? '"' + value + '"' : value)
              .append('\n');
        });
    try {
      AtomicFile.write(file, out -> out.write(text.toString().getBytes(UTF_8)));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private static void take(String line, Map<String, String> settings, Plant plant) {
    if (line.isEmpty() || line.startsWith("#")) {
      return;
    }
    String[] parts = line.split("=", 2);
    if (parts.length < 2) {
      throw new BadInputException(
          Text.quote(line) + " is not 'name = value', as in 'unit.speed = km/h'");
    }
    String key = parts[0].strip().toLowerCase(Locale.ROOT);
    String value = parts[1].strip().replaceFirst("^\"(.*)\"$", "$1");
    if (!key.equals(VERSION_KEY)) {
      ReadOptions.parse(Map.of(key, value), plant);
    } else if (!value.equals("1")) {
      throw new BadInputException(
          "its " + VERSION_KEY + " is " + Text.quote(value) + ", but this fleetgov reads only 1");
    }
    if (settings.put(key, value) != null) {
      throw new BadInputException(key + " is set a second time; keep one");
    }
  }
}

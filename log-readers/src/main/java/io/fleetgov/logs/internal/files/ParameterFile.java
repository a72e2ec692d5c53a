package io.fleetgov.logs.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The air path's parameters as text: a line of {@code name = value} for each that is to change. */
public final class ParameterFile {

  private static final int MAX_LINE_CHARS = 1_000;
  private static final String VERSION_KEY = "format_version";

  /** A spreadsheet saves its two columns with a comma, a semicolon or a tab, and may quote them. */
  private static final Pattern ENTRY =
      Pattern.compile("\"?([\\w -]+?)\"? *[=:,;\\t]\\s*\"?([^\"\\s;]+?)\"?[\\s,;]*");

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

  private ParameterFile() {}

  /** Throws {@link BadInputException}, also for a plant that cannot be governed. */
  public static AirPathPlant read(Path file) {
    Map<String, Double> changes = readChanges(file);
    try {
      return new AirPathPlant(changes);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": this plant is refused: " + e.getMessage(), e);
    }
  }

  /** Each is in its range, but together they may not make a plant. */
  public static Map<String, Double> readChanges(Path file) {
    Map<String, Double> changes = new LinkedHashMap<>();
    List<String> lines = SettingsText.lines(file, "parameter file");
    for (int i = 0; i < lines.size(); i++) {
      try {
        take(lines.get(i), changes);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(file + ": line " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    if (changes.isEmpty()) {
      throw new BadInputException(
          file
              + ": it sets no parameter; '"
              + UserOption.SAVE_PARAMETERS
              + "' writes one to start from");
    }
    changes.remove(VERSION_KEY);
    return changes;
  }

  /** Writes {@link #textOf}, whole or not at all. */
  public static void write(Path file, Plant plant) {
    try {
      AtomicFile.write(file, stream -> stream.write(textOf(plant).getBytes(UTF_8)));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  /** A file that reads back as the same plant. Defaults are commented out, ready to be changed. */
  public static String textOf(Plant plant) {
    Map<String, Double> parameters = PlantTraits.of(plant).parameters();
    StringBuilder text =
        new StringBuilder(
            "# Parameters of the air path, in SI units. Those commented out are at their defaults.\n"
                + VERSION_KEY
                + " = 1\n");
    parameters.forEach(
        (key, value) ->
            text.append(
                    value == AirPathParameter.of(key).defaultValue() && !isPinned(key, parameters)
                        ? "# "
                        : "")
                .append(key + " = " + Text.plain(value) + "\n"));
    return text.toString();
  }

  /** Left out, the saturation pressure would follow a changed temperature. */
  private static boolean isPinned(String key, Map<String, Double> parameters) {
    AirPathParameter temperature = AirPathParameter.STACK_TEMPERATURE_K;
    return key.equals(AirPathParameter.SATURATION_PRESSURE_PA.key())
        && new AirPathParameters(parameters).get(temperature) != temperature.defaultValue();
  }

  private static void take(String line, Map<String, Double> changes) {
    String text =
        line.replaceFirst("^\\s*\"#.*|#.*", "")
            .replace('\u00A0', ' ')
            .replace('\u2212', '-')
            .strip();
    if (text.chars().allMatch(c -> c == ',' || c == ';')) {
      return;
    }
    Matcher entry = ENTRY.matcher(text);
    if (text.length() > MAX_LINE_CHARS || !entry.matches()) {
      throw new IllegalArgumentException(
          Text.quote(text) + " is not 'name = number', with no unit after it");
    }
    String key = entry.group(1).toLowerCase(Locale.ROOT).replaceAll("[ -]+", "_");
    double value = number(entry.group(2));
    if (!key.equals(VERSION_KEY)) {
      AirPathParameter.of(key).requireInRange(value);
    } else if (value != 1) {
      throw new IllegalArgumentException(
          "its " + VERSION_KEY + " is " + Text.plain(value) + ", but this fleetgov reads only 1");
    }
    if (changes.put(key, value) != null) {
      throw new IllegalArgumentException(key + " is set a second time; keep one");
    }
  }

  private static double number(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw new IllegalArgumentException(
          Text.quote(text) + " is not a number; write it in SI units, as in 0.02 or 5e-5");
    } else if (THOUSANDS_OR_DECIMAL.matcher(text).matches()) {
      throw new IllegalArgumentException(
          Text.quote(text)
              + " may be a decimal or thousands; write it with a point, or with no mark");
    }
    return Double.parseDouble(text.replace(',', '.'));
  }
}

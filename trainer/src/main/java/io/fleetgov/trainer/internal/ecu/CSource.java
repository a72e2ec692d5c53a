package io.fleetgov.trainer.internal.ecu;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Constants;
import java.util.Arrays;
import java.util.List;

/** Writes {@link Constants} as C definitions. */
final class CSource {
  private static final int LINE_CHARS = 100;

  /** A piece of C that stands as it is. */
  record Code(String text) {}

  private final StringBuilder text = new StringBuilder();

  CSource line(String line) {
    text.append(line).append('\n');
    return this;
  }

  CSource define(String declaration, Object value) {
    return line("").line(declaration + " = " + initialiser(value, "") + ";");
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static String initialiser(Object value, String indent) {
    String deeper = indent + "  ";
    if (value instanceof Constants constants) {
      return braced(
          constants.values().entrySet().stream()
              .map(field -> "." + field.getKey() + " = " + initialiser(field.getValue(), deeper))
              .toList(),
          indent,
          false);
    } else if (value instanceof Interval range) {
      return initialiser(List.of(range.min(), range.max()), indent);
    } else if (value instanceof double[] numbers) {
      return initialiser(Arrays.stream(numbers).boxed().toList(), indent);
    } else if (value instanceof Object[] items) {
      return initialiser(List.of(items), indent);
    } else if (value instanceof List<?> items) {
      return braced(
          items.stream().map(item -> initialiser(item, deeper)).toList(),
          indent,
          items.get(0) instanceof Number);
    }
    return scalar(value);
  }

  private static String scalar(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      // These digits give the same double back, and the cast rounds it as Java's does.
      return "R(" + number + ")";
    } else if (value instanceof Integer count) {
      return count + "U";
    } else if (value instanceof Long || value instanceof Boolean) {
      return value.toString();
    } else if (value instanceof String name && name.matches("[\\w-]*")) {
      return '"' + name + '"';
    } else if (value instanceof Code code) {
      return code.text;
    }
    throw new IllegalArgumentException("C has no form for " + value);
  }

  /** On one line if they fit it. Else numbers fill their lines, and other items have one each. */
  private static String braced(List<String> items, String indent, boolean fills) {
    String together = "{" + String.join(", ", items) + "}";
    if (!together.contains("\n") && indent.length() + together.length() < LINE_CHARS * 3 / 4) {
      return together;
    }
    StringBuilder lines = new StringBuilder("{");
    int used = LINE_CHARS;
    for (String item : items) {
      if (!fills || used + item.length() + 2 > LINE_CHARS) {
        lines.append('\n').append(indent).append(' ');
        used = indent.length() + 1;
      }
      lines.append(' ').append(item).append(',');
      used += item.length() + 2;
    }
    return lines.append('\n').append(indent).append('}').toString();
  }
}

package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.core.internal.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays a JSON object out as aligned text. */
final class TextLayout {
  /** A table with more columns is turned, so that it fits a terminal. */
  private static final int MAX_COLUMNS = 12;

  private TextLayout() {}

  /** The single values, a line each, and then each list or object that has anything in it. */
  static String of(JsonNode json) {
    List<List<String>> singles = new ArrayList<>();
    StringBuilder parts = new StringBuilder();
    for (Map.Entry<String, JsonNode> entry : json.properties()) {
      JsonNode value = entry.getValue();
      if (value.isValueNode()) {
        singles.add(List.of(Text.oneLine(entry.getKey()), cell(value)));
      } else if (!value.isEmpty()) {
        String body = value.isObject() ? of(value) : align(rows(value));
        parts
            .append("\n")
            .append(Text.oneLine(entry.getKey()))
            .append(":\n")
            .append(body.indent(2));
      }
    }
    return align(singles) + parts;
  }

  private static List<List<String>> rows(JsonNode list) {
    if (!list.get(0).isObject()) {
      return list.valueStream().map(line -> List.of(cell(line))).toList();
    }
    List<String> names = list.get(0).propertyStream().map(Map.Entry::getKey).toList();
    if (names.size() > MAX_COLUMNS) {
      return names.stream()
          .map(
              name ->
                  Stream.concat(
                          Stream.of(name), list.valueStream().map(row -> cell(row.path(name))))
                      .toList())
          .toList();
    }
    return Stream.concat(
            Stream.of(names),
            list.valueStream()
                .map(row -> names.stream().map(name -> cell(row.path(name))).toList()))
        .toList();
  }

  private static String cell(JsonNode value) {
    if (value.isArray()) {
      return value.isEmpty()
          ? "-"
          : value.valueStream().map(TextLayout::cell).collect(Collectors.joining(","));
    } else if (value.isDouble()) {
      double number = value.doubleValue();
      if (Math.abs(number) >= 1e15) {
        // Only a faulty sender's values are so large.
        return Text.format("%.3e", number);
      }
      // Four significant digits, but never fewer than a whole part has.
      return Math.abs(number) >= 1000
          ? Text.format("%.1f", number).replaceFirst("\\.0$", "")
          : BigDecimal.valueOf(number)
              .round(new MathContext(4))
              .stripTrailingZeros()
              .toPlainString();
    }
    return value.isNull() ? "-" : Text.oneLine(value.asText());
  }

  private static String align(List<List<String>> rows) {
    StringBuilder text = new StringBuilder();
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length - 1; i++) {
        text.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
      }
      text.append(row.get(widths.length - 1)).append('\n');
    }
    return text.toString();
  }
}

package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.core.internal.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A command's result: named values in order, printed as JSON or as aligned text. */
public final class Figures {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();

  public Figures with(String name, long value) {
    json.put(name, value);
    return this;
  }

  /** A value that is not finite becomes null, since JSON has no NaN. */
  public Figures with(String name, double value) {
    json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
    return this;
  }

  public Figures with(String name, String value) {
    json.put(name, value);
    return this;
  }

  /** Doubles as they are, and other numbers as whole ones. */
  public Figures withNumbers(Map<String, Number> numbers) {
    numbers.forEach(
        (name, value) -> {
          if (value instanceof Double number) {
            with(name, number.doubleValue());
          } else {
            with(name, value.longValue());
          }
        });
    return this;
  }

  public Figures withRows(String name, List<Figures> rows) {
    json.putArray(name).addAll(rows.stream().map(row -> row.json).toList());
    return this;
  }

  public Figures withLines(String name, List<String> lines) {
    lines.forEach(json.putArray(name)::add);
    return this;
  }

  public Figures withAll(Figures others) {
    json.setAll(others.json);
    return this;
  }

  public ObjectNode toJson() {
    return json.deepCopy();
  }

  /** The single values, a line each, and then each list that has anything in it. */
  public String toText() {
    List<List<String>> singles = new ArrayList<>();
    StringBuilder lists = new StringBuilder();
    for (Map.Entry<String, JsonNode> entry : json.properties()) {
      JsonNode value = entry.getValue();
      if (!value.isArray()) {
        singles.add(List.of(entry.getKey(), cell(value)));
      } else if (!value.isEmpty()) {
        lists
            .append("\n")
            .append(entry.getKey())
            .append(":\n")
            .append(align(rows(value)).indent(2));
      }
    }
    return align(singles) + lists;
  }

  /** Objects become a table. If that is wide and short, it is turned so that it fits a terminal. */
  private static List<List<String>> rows(JsonNode list) {
    if (!list.get(0).isObject()) {
      return list.valueStream().map(line -> List.of(cell(line))).toList();
    }
    List<String> names = list.get(0).propertyStream().map(Map.Entry::getKey).toList();
    if (names.size() > 6 && list.size() <= 8) {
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
    if (value.isDouble()) {
      double number = value.doubleValue();
      // Four significant digits, but never fewer than a whole part has.
      return Math.abs(number) >= 1000
          ? Text.format("%.1f", number).replaceFirst("\\.0$", "")
          : BigDecimal.valueOf(number)
              .round(new java.math.MathContext(4))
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

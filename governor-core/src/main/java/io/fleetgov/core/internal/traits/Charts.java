package io.fleetgov.core.internal.traits;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a vehicle's charts show of its plant, by the names that the pages know, in order.
 *
 * @param levels limits that are constant
 * @param lines limits on one column that are linear in another
 */
public record Charts(
    Map<String, Column> columns, Map<String, Double> levels, Map<String, Line> lines) {

  /** A sample's value, from its state and its distances from the constraints' limits. */
  public interface Column {
    double valueAt(double[] state, double[] margins);
  }

  public record Line(double slope, double offset) {}

  static Charts ofConstraints(List<String> names) {
    Map<String, Column> columns = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(i -> columns.put("constraint_" + names.get(i), (state, margins) -> -margins[i]));
    return new Charts(columns, Map.of(), Map.of());
  }
}

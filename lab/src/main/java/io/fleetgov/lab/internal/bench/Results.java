package io.fleetgov.lab.internal.bench;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Measured values by name, in the order in which they were taken. */
public final class Results {
  private final Map<String, Number> values = new LinkedHashMap<>();

  void count(String name, long value) {
    values.put(name, value);
  }

  /** Keeps four digits, which is more than any timing repeats to. */
  void measure(String name, double value) {
    values.put(
        name,
        Double.isFinite(value)
            ? BigDecimal.valueOf(value).round(new java.math.MathContext(4)).doubleValue()
            : value);
  }

  double get(String name) {
    return Objects.requireNonNull(values.get(name), name).doubleValue();
  }

  public Map<String, Number> values() {
    return Collections.unmodifiableMap(values);
  }
}

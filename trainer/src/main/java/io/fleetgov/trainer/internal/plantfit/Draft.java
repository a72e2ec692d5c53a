package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Parameters that are being fitted, which need not make a plant yet. */
public final class Draft {
  /** A parameter that a fit has set. */
  public record Change(String key, double before, double after) {}

  /** The keys that the user has set. */
  final Set<String> stated;

  private final Map<String, Double> start;
  private final Map<String, Double> values;

  /** From changes to the defaults. Throws {@link IllegalArgumentException} for a wrong one. */
  public Draft(Map<String, Double> changes) {
    start = new AirPathParameters(changes).toMap();
    values = new LinkedHashMap<>(start);
    stated = Set.copyOf(changes.keySet());
  }

  /** A copy of all. */
  public Map<String, Double> values() {
    return new LinkedHashMap<>(values);
  }

  public List<Change> changes() {
    return values.entrySet().stream()
        .map(
            now ->
                new Change(
                    now.getKey(), Objects.requireNonNull(start.get(now.getKey())), now.getValue()))
        .filter(change -> change.before != change.after)
        .toList();
  }

  double get(AirPathParameter parameter) {
    return Objects.requireNonNull(values.get(parameter.key()));
  }

  /** Rounded to so many digits, since a person will read the file. */
  void set(AirPathParameter parameter, double value, int digits) {
    values.put(parameter.key(), new BigDecimal(value, new MathContext(digits)).doubleValue());
  }

  void setAll(Map<String, Double> others) {
    values.putAll(others);
  }

  Map<String, Double> with(AirPathParameter parameter, double value) {
    Map<String, Double> changed = values();
    changed.put(parameter.key(), value);
    return changed;
  }
}

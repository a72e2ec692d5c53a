package io.fleetgov.core.internal.airpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Sha256;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A value for every {@link AirPathParameter}. */
public final class AirPathParameters {
  private final Map<AirPathParameter, Double> values = new EnumMap<>(AirPathParameter.class);

  /**
   * The defaults, with some changed by key.
   *
   * @throws IllegalArgumentException for an unknown key, or a value out of range
   */
  public AirPathParameters(Map<String, Double> changes) {
    for (AirPathParameter parameter : AirPathParameter.values()) {
      values.put(parameter, parameter.defaultValue());
    }
    changes.forEach(
        (key, value) -> {
          AirPathParameter parameter = AirPathParameter.of(key);
          parameter.requireInRange(value);
          // Adding 0 turns -0 into 0, which would otherwise have a hash of its own.
          values.put(parameter, value + 0.0);
        });
    if (get(AirPathParameter.WINDOW_MIN_A) >= get(AirPathParameter.WINDOW_MAX_A)) {
      throw new IllegalArgumentException("window_min_a must be below window_max_a");
    }
    if (!changes.containsKey(AirPathParameter.SATURATION_PRESSURE_PA.key())) {
      double ratio =
          saturationPa(get(AirPathParameter.STACK_TEMPERATURE_K))
              / saturationPa(AirPathParameter.STACK_TEMPERATURE_K.defaultValue());
      values.put(
          AirPathParameter.SATURATION_PRESSURE_PA,
          ratio * AirPathParameter.SATURATION_PRESSURE_PA.defaultValue());
    }
  }

  public static AirPathParameters defaults() {
    return new AirPathParameters(Map.of());
  }

  /** The vapour pressure of water, by Buck's formula. */
  public static double saturationPa(double temperatureK) {
    double celsius = temperatureK - 273.15;
    return 611.21 * StrictMath.exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius));
  }

  public double get(AirPathParameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }

  /** The values from one parameter to another. */
  double[] range(AirPathParameter first, AirPathParameter last) {
    return EnumSet.range(first, last).stream().mapToDouble(this::get).toArray();
  }

  /** Every value by its key, in order. */
  public Map<String, Double> toMap() {
    Map<String, Double> byKey = new LinkedHashMap<>();
    values.forEach((parameter, value) -> byKey.put(parameter.key(), value));
    return Collections.unmodifiableMap(byKey);
  }

  /** Whether the compressor's map has the paper's polynomials, whatever the wheel's size. */
  boolean hasPapersMap() {
    return EnumSet.range(AirPathParameter.MAP_PHI_MAX_0, AirPathParameter.MAP_PSI_MAX_5).stream()
        .allMatch(this::isDefault);
  }

  public boolean areDefaults() {
    return values.keySet().stream().allMatch(this::isDefault);
  }

  /**
   * Stored frames and models carry this, so it must never change for a given plant. Parameters
   * after the horizon therefore count only where they differ from their defaults.
   */
  public String hash() {
    List<String> parts = new ArrayList<>();
    // Hexadecimal, because decimal printing differs between JDK versions.
    values.forEach(
        (parameter, value) -> {
          if (parameter.compareTo(AirPathParameter.HORIZON_STEPS) <= 0) {
            parts.add(Double.toHexString(value));
          } else if (!isDefault(parameter)) {
            parts.add(parameter.key() + "=" + Double.toHexString(value));
          }
        });
    return Sha256.of(String.join(",", parts).getBytes(UTF_8)).substring(0, 16);
  }

  private boolean isDefault(AirPathParameter parameter) {
    return get(parameter) == parameter.defaultValue();
  }
}

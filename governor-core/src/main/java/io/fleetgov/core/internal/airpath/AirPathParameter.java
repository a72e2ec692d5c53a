package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.plant.PlantCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The air path's parameters with their default values, in SI units. Add new ones at the end. */
public enum AirPathParameter {
  CELLS(381, Range.COUNT),
  STACK_TEMPERATURE_K(353, Range.KELVIN),
  AMBIENT_TEMPERATURE_K(298, Range.KELVIN),
  MAP_TEMPERATURE_K(303.15, Range.KELVIN),
  AMBIENT_PRESSURE_PA(101_325, Range.PASCAL),
  SATURATION_PRESSURE_PA(47_066.5),
  CATHODE_VOLUME_M3(0.01),
  MANIFOLD_VOLUME_M3(0.02),
  INLET_ORIFICE_KG_S_PA(3.6293861e-6),
  CATHODE_MOLAR_MASS_KG_MOL(0.026428, Range.SHARE),
  OXYGEN_MASS_FRACTION(0.23301, Range.SHARE),
  HUMIDITY_RATIO(0.009835, Range.NOT_NEGATIVE),
  THROTTLE_DISCHARGE_COEFFICIENT(0.0124),
  THROTTLE_AREA_M2(0.002),
  COMPRESSOR_DIAMETER_M(0.2286),
  AIR_DENSITY_KG_M3(1.23),
  COMPRESSOR_INERTIA_KG_M2(5e-5),
  COMPRESSOR_EFFICIENCY(0.8, Range.SHARE),
  MOTOR_EFFICIENCY(0.98, Range.SHARE),
  MOTOR_RESISTANCE_OHM(1.2),
  MOTOR_TORQUE_NM_A(0.0225),
  MOTOR_BACK_EMF_V_S_RAD(0.0153),
  PROPORTIONAL_GAIN_V_S_KG(100, Range.ANY),
  INTEGRAL_GAIN_V_KG(500),
  FEEDFORWARD_SLOPE_V_A(0.6814, Range.ANY),
  FEEDFORWARD_OFFSET_V(33.8741, Range.ANY),
  TARGET_OXYGEN_RATIO(2),
  MIN_OXYGEN_RATIO(1.9),
  SURGE_SLOPE_S_KG(50),
  SURGE_OFFSET(-0.1, Range.ANY),
  CHOKE_SLOPE_S_KG(15.27, Range.NOT_NEGATIVE),
  CHOKE_OFFSET(0.6, Range.ANY),
  WINDOW_MIN_A(125),
  WINDOW_MAX_A(300),
  STEP_S(0.01, Range.STEP),
  HORIZON_STEPS(500, Range.COUNT),
  STEADY_MARGIN_OXYGEN_RATIO(0.05),
  STEADY_MARGIN_PRESSURE_RATIO(0.05),
  PRESSURE_NOISE_PA(500, Range.NOT_NEGATIVE),
  SPEED_NOISE_RAD_S(5, Range.NOT_NEGATIVE),
  BIAS_NOISE_PA_S(150),
  AIR_GAS_CONSTANT_J_KG_K(286.9),
  AIR_HEAT_CAPACITY_J_KG_K(1004),
  AIR_HEAT_CAPACITY_RATIO(1.4, Range.GAMMA),
  AIR_MOLAR_MASS_KG_MOL(0.02884, Range.SHARE),
  // The map's polynomials in the blade-tip Mach number, by power.
  MAP_PHI_MAX_0(2.21195e-3, Range.ANY),
  MAP_PHI_MAX_1(-4.63685e-5, Range.ANY),
  MAP_PHI_MAX_2(-5.36235e-4, Range.ANY),
  MAP_PHI_MAX_3(2.70399e-4, Range.ANY),
  MAP_PHI_MAX_4(-3.69906e-5, Range.ANY),
  MAP_BETA_0(2.44419, Range.ANY),
  MAP_BETA_1(-1.34837, Range.ANY),
  MAP_BETA_2(1.76567, Range.ANY),
  MAP_PSI_MAX_0(0.43331, Range.ANY),
  MAP_PSI_MAX_1(-0.68344, Range.ANY),
  MAP_PSI_MAX_2(0.80121, Range.ANY),
  MAP_PSI_MAX_3(-0.42937, Range.ANY),
  MAP_PSI_MAX_4(0.10581, Range.ANY),
  MAP_PSI_MAX_5(-9.78755e-3, Range.ANY),
  MIN_AIR_FLOW_KG_S(0, Range.NOT_NEGATIVE),
  AIR_FLOW_NOISE_KG_S(5e-4, Range.NOT_NEGATIVE),
  VOLTAGE_NOISE_V(0.2, Range.NOT_NEGATIVE),
  MANIFOLD_POLYTROPIC_INDEX(1, Range.INDEX),
  CHOKED_PRESSURE_RATIO(1, Range.RATIO),
  MANIFOLD_ERROR_PA(140),
  SPEED_ERROR_RAD_S(1),
  MIN_MARGIN_OXYGEN_RATIO(0, Range.NOT_NEGATIVE),
  MIN_MARGIN_PRESSURE_PA(0, Range.NOT_NEGATIVE);

  /** The narrow ones catch a value in degrees Celsius, in bar or in per cent. */
  private enum Range {
    ANY(-1e12, 1e12, "within 1e12 of 0"),
    NOT_NEGATIVE(0, 1e12, "from 0 to 1e12"),
    POSITIVE(1e-12, 1e12, "above 0, from 1e-12 to 1e12"),
    SHARE(1e-6, 1, "above 0 and at most 1"),
    KELVIN(200, 500, "from 200 to 500"),
    PASCAL(1e4, 1e6, "from 10000 to 1000000"),
    GAMMA(1.01, 2, "from 1.01 to 2"),
    INDEX(1, 2, "from 1 to 2"),
    RATIO(1, 10, "from 1 to 10"),
    STEP(1e-4, 1, "from 0.0001 to 1"),
    COUNT(
        1,
        PlantCheck.MAX_HORIZON_STEPS,
        "a whole number from 1 to " + PlantCheck.MAX_HORIZON_STEPS);

    private final double min;
    private final double max;
    private final String words;

    Range(double min, double max, String words) {
      this.min = min;
      this.max = max;
      this.words = words;
    }
  }

  private final double defaultValue;
  private final Range range;

  AirPathParameter(double defaultValue) {
    this(defaultValue, Range.POSITIVE);
  }

  AirPathParameter(double defaultValue, Range range) {
    this.defaultValue = defaultValue;
    this.range = range;
  }

  /** Throws {@link IllegalArgumentException} for an unknown key, with those that are like it. */
  public static AirPathParameter of(String key) {
    List<String> words = List.of(key.split("_", -1));
    List<String> alike = new ArrayList<>();
    for (AirPathParameter parameter : values()) {
      if (parameter.key().equals(key)) {
        return parameter;
      } else if (words.stream()
          .anyMatch(word -> word.length() > 3 && parameter.key().contains(word))) {
        alike.add(parameter.key());
      }
    }
    throw new IllegalArgumentException(
        Text.quote(key)
            + " is no parameter"
            + (alike.isEmpty()
                ? ""
                : "; there are " + String.join(", ", alike.subList(0, Math.min(4, alike.size())))));
  }

  /** Its name in a parameter file. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public double defaultValue() {
    return defaultValue;
  }

  /** The nearest value in its range. */
  public double clamp(double value) {
    return Math.max(range.min, Math.min(range.max, value));
  }

  /** Throws {@link IllegalArgumentException} for a value out of range. */
  public void requireInRange(double value) {
    if (!(value >= range.min && value <= range.max) || (range == Range.COUNT && value % 1 != 0)) {
      throw new IllegalArgumentException(
          key() + " must be " + range.words + ", not " + Text.plain(value));
    }
  }
}

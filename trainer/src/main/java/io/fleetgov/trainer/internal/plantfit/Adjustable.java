package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.internal.airpath.AirPathParameter;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A parameter that a fit may scale. It is moved in <em>spreads</em>: {@code value = start
 * exp(spread x)}, and the prior on {@code x} is normal with a deviation of 1.
 *
 * @param spread how far a real stack is likely to be from the value that its data sheet suggests
 */
record Adjustable(AirPathParameter parameter, double spread) {
  /** No parameter goes further, in spreads. */
  static final double REACH = 3;

  /**
   * Limits, the window and the number of cells are the user's to state. Others are left out because
   * they act only in a product with one that is here.
   */
  private static final List<Adjustable> ALL =
      List.of(
          new Adjustable(AirPathParameter.SATURATION_PRESSURE_PA, 0.3),
          new Adjustable(AirPathParameter.THROTTLE_AREA_M2, 0.3),
          new Adjustable(AirPathParameter.CHOKED_PRESSURE_RATIO, 0.05),
          new Adjustable(AirPathParameter.INLET_ORIFICE_KG_S_PA, 0.2),
          new Adjustable(AirPathParameter.CATHODE_VOLUME_M3, 0.5),
          new Adjustable(AirPathParameter.MANIFOLD_VOLUME_M3, 0.15),
          new Adjustable(AirPathParameter.COMPRESSOR_INERTIA_KG_M2, 0.4),
          new Adjustable(AirPathParameter.COMPRESSOR_EFFICIENCY, 0.07),
          // These two scale the map's flow and its head.
          new Adjustable(AirPathParameter.AIR_DENSITY_KG_M3, 0.1),
          new Adjustable(AirPathParameter.MAP_TEMPERATURE_K, 0.05),
          new Adjustable(AirPathParameter.MOTOR_RESISTANCE_OHM, 0.2),
          new Adjustable(AirPathParameter.MOTOR_BACK_EMF_V_S_RAD, 0.1),
          new Adjustable(AirPathParameter.PROPORTIONAL_GAIN_V_S_KG, 0.3),
          new Adjustable(AirPathParameter.INTEGRAL_GAIN_V_KG, 0.3),
          new Adjustable(AirPathParameter.FEEDFORWARD_SLOPE_V_A, 0.15),
          new Adjustable(AirPathParameter.FEEDFORWARD_OFFSET_V, 0.3),
          new Adjustable(AirPathParameter.TARGET_OXYGEN_RATIO, 0.1),
          new Adjustable(AirPathParameter.MIN_AIR_FLOW_KG_S, 0.2));

  /** One that is 0 cannot be scaled, and a throttle that is always choked stays so. */
  static List<Adjustable> of(Map<String, Double> start) {
    return ALL.stream()
        .filter(
            each ->
                each.in(start)
                    != (each.parameter == AirPathParameter.CHOKED_PRESSURE_RATIO ? 1 : 0))
        .toList();
  }

  String key() {
    return parameter.key();
  }

  double in(Map<String, Double> parameters) {
    return Objects.requireNonNull(parameters.get(key()));
  }

  double valueAt(double spreads, Map<String, Double> start) {
    return parameter.clamp(in(start) * Math.exp(spread * spreads));
  }
}

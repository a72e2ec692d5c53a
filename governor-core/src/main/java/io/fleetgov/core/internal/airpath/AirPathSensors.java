package io.fleetgov.core.internal.airpath;

import static io.fleetgov.core.internal.airpath.AirPathDynamics.INTEGRATOR;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.OMEGA;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.P_CA;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.P_SM;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The air path's sensors of flow and voltage, and which sets of sensors are enough. */
public final class AirPathSensors {
  /** Of the flow at the window's top. No map is better than this. */
  private static final double MAP_ERROR_SHARE = 0.002;

  private static final double CONTROLLER_ERROR_V = 0.01;

  // Deviations of the manifold's capacity, as shares. The paper's holds 1.4 times a real one's.
  private static final double MANIFOLD_ERROR = 0.05;
  private static final double PAPERS_MANIFOLD_ERROR = 0.15;

  /** Wide, since they only have to tell a reading from a "not available" marker. */
  private static final Interval FLOW_SHARES = new Interval(-2, 4);

  private static final Interval VOLTAGES_V = new Interval(-2_000, 2_000);

  private AirPathSensors() {}

  public static List<Sensor> signals(AirPathParameters p, AirPathConstants c, Interval window) {
    double topKgS = c.c15 * c.airCurrent(window.max());
    return List.of(
        new Sensor(
            "air_flow_kg_s",
            "air_flow",
            new Interval(FLOW_SHARES.min() * topKgS, FLOW_SHARES.max() * topKgS),
            p.get(AirPathParameter.AIR_FLOW_NOISE_KG_S),
            -1,
            new Sensor.Signal(MAP_ERROR_SHARE * topKgS, false, () -> flowGauge(c))),
        new Sensor(
            "v_cm_v",
            "v_cm",
            VOLTAGES_V,
            p.get(AirPathParameter.VOLTAGE_NOISE_V),
            -1,
            new Sensor.Signal(CONTROLLER_ERROR_V, true, () -> voltageGauge(c))));
  }

  /**
   * Surge and choke are places on the compressor's map, and it takes two of its three quantities to
   * find a place. With fewer, an estimate would only repeat the equations.
   */
  static Optional<String> lacking(Set<String> roles) {
    List<String> absent = new ArrayList<>();
    if (!roles.contains("p_sm") && !roles.contains("p_ca")) {
      absent.add("manifold pressure (p_sm)");
    }
    if (!roles.contains("omega_cp")) {
      absent.add("compressor speed (omega_cp)");
    }
    if (!roles.contains("air_flow")) {
      absent.add("air flow (air_flow)");
    }
    return switch (absent.size()) {
      case 2 -> Optional.of(String.join(" or ", absent));
      case 3 -> Optional.of("two of " + String.join(", ", absent));
      default -> Optional.empty();
    };
  }

  /**
   * With no sensor on the cathode, its inflow is the compressor's less what fills the manifold. So
   * an error in the manifold's capacity is one in p_ca: {@code share (W / c14 - (p_sm - p_ca))}.
   */
  static Sensor.Gauge cathodeError(AirPathParameters p, AirPathConstants c) {
    double share = cathodeErrorShare(p);
    Sensor.Gauge flow = flowGauge(c);
    return (x, command, gradient) ->
        share * (flow.read(x, command, null) / c.c14 - (x[P_SM] - x[P_CA]));
  }

  public static double cathodeErrorShare(AirPathParameters p) {
    return p.get(AirPathParameter.MANIFOLD_POLYTROPIC_INDEX) == 1
        ? PAPERS_MANIFOLD_ERROR
        : MANIFOLD_ERROR;
  }

  private static Sensor.Gauge flowGauge(AirPathConstants c) {
    CompressorMap map = new CompressorMap(c);
    return (x, command, gradient) -> {
      double flow = map.flowAt(x[OMEGA], x[P_SM]);
      if (gradient != null) {
        gradient[P_CA] = 0;
        gradient[OMEGA] = map.flowChange(1, 0);
        gradient[P_SM] = map.flowChange(0, 1);
        gradient[INTEGRATOR] = 0;
      }
      return flow;
    };
  }

  private static Sensor.Gauge voltageGauge(AirPathConstants c) {
    Sensor.Gauge flowGauge = flowGauge(c);
    return (x, command, gradient) -> {
      double flow = flowGauge.read(x, command, gradient);
      if (gradient != null) {
        gradient[OMEGA] *= -c.kp;
        gradient[P_SM] *= -c.kp;
        gradient[INTEGRATOR] = c.ki;
      }
      return c.motorVoltage(command, flow, x[INTEGRATOR]);
    };
  }
}

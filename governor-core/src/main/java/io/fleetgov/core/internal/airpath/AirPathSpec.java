package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.Uncertainty;
import java.util.List;
import java.util.stream.IntStream;

/** What a governor is told of an air path with given parameters. */
public final class AirPathSpec {
  public static final String ID = "fuel-cell-air-path";

  private AirPathSpec() {}

  public static PlantSpec of(AirPathParameters p, AirPathConstants c) {
    Interval window =
        new Interval(p.get(AirPathParameter.WINDOW_MIN_A), p.get(AirPathParameter.WINDOW_MAX_A));
    WindowAdvice.requireSteadyStates(p, c, window);
    double pressureMarginPa = p.get(AirPathParameter.STEADY_MARGIN_PRESSURE_RATIO) * c.ambientPa;
    return new PlantSpec(
        ID,
        p.hash(),
        states(c, window),
        List.of(
            new Constraint(
                "starvation", p.get(AirPathParameter.STEADY_MARGIN_OXYGEN_RATIO), 1e-6, 0, 1e-5),
            new Constraint("surge_pa", pressureMarginPa, 0.1, 20, 1),
            new Constraint("choke_pa", pressureMarginPa, 0.1, 0, 1)),
        window,
        new Interval(window.min() * 100 / 125, window.max() * 320 / 300),
        p.get(AirPathParameter.STEP_S),
        (int) p.get(AirPathParameter.HORIZON_STEPS));
  }

  /** The paper's envelope, widened where the window's steady states call for it. */
  private static List<StateVariable> states(AirPathConstants c, Interval window) {
    AirPathDynamics dynamics = new AirPathDynamics(c);
    double[] low = dynamics.equilibrium(window.min());
    double[] high = dynamics.equilibrium(window.max());
    Interval pressuresPa =
        new Interval(
            Math.min(110e3, 0.8 * low[AirPathDynamics.P_CA]),
            Math.max(360e3, 1.1 * high[AirPathDynamics.P_SM]));
    double topRadS = Math.max(11_200 * c.speedScale, 1.01 * high[AirPathDynamics.OMEGA]);
    // A wheel that idles below the paper's range also stays far below its top.
    if (low[AirPathDynamics.OMEGA] < c.speedScale * CompressorMap.PAPERS_SPEEDS_RAD_S.min()) {
      topRadS = Math.min(topRadS, 1.15 * high[AirPathDynamics.OMEGA]);
    }
    Interval speedsRadS =
        new Interval(Math.min(4_000 * c.speedScale, 0.8 * low[AirPathDynamics.OMEGA]), topRadS);
    double restingKg =
        Math.max(
            Math.abs(low[AirPathDynamics.INTEGRATOR]), Math.abs(high[AirPathDynamics.INTEGRATOR]));
    double integratorKg = Math.max(0.15, 3 * restingKg);
    return List.of(
        new StateVariable("p_ca_pa", pressuresPa),
        new StateVariable("omega_cp_rad_s", speedsRadS),
        new StateVariable("p_sm_pa", pressuresPa),
        new StateVariable("integrator_kg", new Interval(-integratorKg, integratorKg)));
  }

  /**
   * The bias on p_ca' stands for the vapour and the throttle, which the reduced model simplifies.
   */
  public static Uncertainty uncertainty(AirPathParameters p, PlantSpec spec) {
    double pressurePa = p.get(AirPathParameter.PRESSURE_NOISE_PA);

    return new Uncertainty(
        List.of(pressurePa, p.get(AirPathParameter.SPEED_NOISE_RAD_S), pressurePa, 0.0),
        List.of(
            20.0,
            p.get(AirPathParameter.SPEED_ERROR_RAD_S),
            p.get(AirPathParameter.MANIFOLD_ERROR_PA),
            1e-6),
        AirPathDynamics.P_CA,
        p.get(AirPathParameter.BIAS_NOISE_PA_S),
        100_000,
        IntStream.range(0, spec.constraintCount()).mapToObj(i -> margin(p, spec, i)).toList());
  }

  private static double margin(AirPathParameters p, PlantSpec spec, int constraint) {
    double usual = constraint == AirPathDynamics.STARVATION ? 0.03 : 2_000;
    return Math.max(
        leastMargin(p, constraint),
        Math.min(usual, spec.constraints().get(constraint).steadyMargin()));
  }

  static double leastMargin(AirPathParameters p, int constraint) {
    return p.get(
        constraint == AirPathDynamics.STARVATION
            ? AirPathParameter.MIN_MARGIN_OXYGEN_RATIO
            : AirPathParameter.MIN_MARGIN_PRESSURE_PA);
  }
}

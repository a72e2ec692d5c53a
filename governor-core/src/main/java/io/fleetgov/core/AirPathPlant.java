package io.fleetgov.core;

import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import java.util.List;

/**
 * A fuel cell's air path under its compressor controller. The command is the stack current in A.
 *
 * <p>The state is cathode pressure (Pa), compressor speed (rad/s), supply-manifold pressure (Pa)
 * and the controller's integral of the flow error (kg). The constraints are oxygen starvation,
 * compressor surge and choke. {@code docs/method.md} has the equations.
 */
public final class AirPathPlant implements Plant {
  private final AirPathConstants constants;
  private final PlantSpec spec;

  /** The plant of the paper, with Pukrushpan's parameters. */
  public AirPathPlant() {
    AirPathParameters parameters = AirPathParameters.defaults();
    constants = new AirPathConstants(parameters);
    double pressureMarginPa = 0.05 * constants.ambientPa;
    Interval pressuresPa = new Interval(110e3, 360e3);
    spec =
        new PlantSpec(
            "fuel-cell-air-path",
            parameters.hash(),
            List.of(
                new StateVariable("p_ca_pa", pressuresPa),
                new StateVariable("omega_cp_rad_s", new Interval(4_000, 11_200)),
                new StateVariable("p_sm_pa", pressuresPa),
                new StateVariable("integrator_kg", new Interval(-0.15, 0.15))),
            List.of(
                new Constraint("starvation", 0.05, 1e-6, 0, 1e-5),
                new Constraint("surge_pa", pressureMarginPa, 0.1, 20, 1),
                new Constraint("choke_pa", pressureMarginPa, 0.1, 0, 1)),
            new Interval(
                parameters.get(AirPathParameter.WINDOW_MIN_A),
                parameters.get(AirPathParameter.WINDOW_MAX_A)),
            new Interval(100, 320),
            parameters.get(AirPathParameter.STEP_S),
            (int) parameters.get(AirPathParameter.HORIZON_STEPS));
  }

  @Override
  public PlantSpec spec() {
    return spec;
  }

  @Override
  public Dynamics newDynamics() {
    return new AirPathDynamics(constants);
  }

  @Override
  public double[] equilibrium(double command) {
    return new AirPathDynamics(constants).equilibrium(command);
  }
}

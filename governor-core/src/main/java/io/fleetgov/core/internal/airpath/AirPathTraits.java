package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.traits.Charts;
import io.fleetgov.core.internal.traits.MissingState;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The air path's columns, charts and missing state. */
public final class AirPathTraits extends PlantTraits {
  private static final double COSTLY_INTEGRATOR_KG = 0.04;

  private final AirPathParameters parameters;
  private final AirPathConstants c;
  private final double stepS;

  public AirPathTraits(PlantSpec spec, AirPathParameters parameters, AirPathConstants constants) {
    super(spec);
    this.parameters = parameters;
    c = constants;
    stepS = spec.stepS();
  }

  @Override
  public Map<String, Double> parameters() {
    return parameters.toMap();
  }

  /** Another step does not make the air path any slower. */
  @Override
  public double slowness() {
    return 1;
  }

  @Override
  public String biasUnit() {
    return "Pa/s";
  }

  @Override
  public double ambientPa() {
    return c.ambientPa;
  }

  @Override
  public List<String> stateRoles() {
    return List.of("p_ca", "omega_cp", "p_sm", "integrator");
  }

  @Override
  public Optional<MissingState> missingState() {
    return Optional.of(
        new MissingState(
            AirPathDynamics.INTEGRATOR,
            "v_cm",
            "its integrator is recovered from the motor's voltage, with the plant's controller gains",
            "its integrator is estimated from the compressor's speed, so its labels are estimates too",
            () -> new IntegratorObserver(c, stepS)));
  }

  /** The limits of eq. 27. The lines are pressure ratio over flow in g/s. */
  @Override
  public Charts newCharts() {
    CompressorMap map = new CompressorMap(c);
    Map<String, Charts.Column> columns = new LinkedHashMap<>();
    columns.put(
        "flow_g_s",
        (state, margins) ->
            1000 * map.flowAt(state[AirPathDynamics.OMEGA], state[AirPathDynamics.P_SM]));
    columns.put(
        "oxygen_ratio", (state, margins) -> c.minOxygenRatio + margins[AirPathDynamics.STARVATION]);
    columns.put("pressure_ratio", (state, margins) -> state[AirPathDynamics.P_SM] / c.ambientPa);
    Map<String, Charts.Line> lines = new LinkedHashMap<>();
    lines.put("surge", new Charts.Line(c.surgeSlope / 1000, c.surgeOffset));
    lines.put("choke", new Charts.Line(c.chokeSlope / 1000, c.chokeOffset));
    return new Charts(columns, Map.of("min_oxygen_ratio", c.minOxygenRatio), lines);
  }

  /** At rest, but for the integrator. */
  @Override
  public Optional<double[]> costlyState(double currentA) {
    double[] state = new AirPathDynamics(c).equilibrium(currentA);
    state[AirPathDynamics.INTEGRATOR] = COSTLY_INTEGRATOR_KG;
    return Optional.of(state);
  }

  @Override
  protected boolean isProved() {
    return parameters.areDefaults();
  }
}

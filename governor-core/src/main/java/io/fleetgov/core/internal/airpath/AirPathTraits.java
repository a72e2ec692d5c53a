package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.traits.Charts;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The air path's columns, charts and sensors. */
public final class AirPathTraits extends PlantTraits {
  private static final double COSTLY_INTEGRATOR_KG = 0.04;

  /** An integrator with no sensor also stands for what the motor's equation gets wrong. */
  private static final double INTEGRATOR_DRIFT_V = 0.003;

  private final AirPathParameters parameters;
  private final AirPathConstants c;
  private final Interval window;

  public AirPathTraits(PlantSpec spec, AirPathParameters parameters, AirPathConstants constants) {
    super(spec);
    this.parameters = parameters;
    c = constants;
    window = spec.window();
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
  public List<Sensor> signals() {
    return AirPathSensors.signals(parameters, c, window);
  }

  @Override
  public List<String> fewestSensors() {
    return List.of("p_sm", "omega_cp");
  }

  @Override
  public Optional<String> lackingSensor(Set<String> roles) {
    return AirPathSensors.lacking(roles);
  }

  @Override
  public double unmeasuredDrift(int state) {
    return state == AirPathDynamics.INTEGRATOR ? INTEGRATOR_DRIFT_V / c.ki : 0;
  }

  @Override
  public Optional<Sensor.Gauge> newUnmeasuredError(int state) {
    return state == AirPathDynamics.P_CA
        ? Optional.of(AirPathSensors.cathodeError(parameters, c))
        : Optional.empty();
  }

  @Override
  public double leastMargin(int constraint) {
    return AirPathSpec.leastMargin(parameters, constraint);
  }

  @Override
  public double idleCommand() {
    return c.idleA;
  }

  /**
   * A faulty sensor can show a negative oxygen ratio, which the equations would worsen by a fall.
   */
  @Override
  public boolean isRelievedByFalling(int constraint) {
    return constraint == AirPathDynamics.STARVATION;
  }

  @Override
  public Optional<String> idleAdvice() {
    return new WindowAdvice(parameters, c, window).forIdle();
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

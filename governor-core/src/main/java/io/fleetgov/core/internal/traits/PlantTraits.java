package io.fleetgov.core.internal.traits;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.PaperScale;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What logs, exports, charts and drills need to know of a plant. This class answers from the spec
 * alone, and a plant that knows more offers a subclass through {@link HasTraits}.
 */
public class PlantTraits {
  private final PlantSpec spec;

  protected PlantTraits(PlantSpec spec) {
    this.spec = spec;
  }

  public static PlantTraits of(Plant plant) {
    return plant.newDynamics() instanceof HasTraits own
        ? own.traits()
        : new PlantTraits(plant.spec());
  }

  /** By their names in a parameter file. Empty for a plant that has none. */
  public Map<String, Double> parameters() {
    return Map.of();
  }

  /**
   * How many times longer than the paper's a profile should last. By default a plant is taken to be
   * as slow as its step.
   */
  public double slowness() {
    return spec.stepS() / PaperScale.STEP_S;
  }

  /** The unit of the estimator's bias; "" if it is not known. */
  public String biasUnit() {
    return "";
  }

  /** What a log's gauge pressures count from; NaN if it is not known. */
  public double ambientPa() {
    return Double.NaN;
  }

  /**
   * The role of each state's column in a log, by which a reader knows its usual headings and units.
   * Empty if the columns go by the states' own names.
   */
  public List<String> stateRoles() {
    return List.of();
  }

  /** The sensors of what is not a state. */
  public List<Sensor> signals() {
    return List.of();
  }

  /** The roles of the fewest sensors that vehicles commonly have; empty if it takes every state. */
  public List<String> fewestSensors() {
    return List.of();
  }

  /**
   * For sensors, by their roles, that do not measure the whole state: what to add, if they cannot
   * show the constraints.
   */
  public Optional<String> lackingSensor(Set<String> roles) {
    return Optional.of("a sensor for each of " + String.join(", ", spec.stateNames()));
  }

  /** How far a state with no sensor may drift from its equation in one step; 0 for no further. */
  public double unmeasuredDrift(int state) {
    return 0;
  }

  /**
   * For a state with no sensor: the deviation, at an estimate, that comes of parameters which the
   * other sensors cannot check. For one thread.
   */
  public Optional<Sensor.Gauge> newUnmeasuredError(int state) {
    return Optional.empty();
  }

  /** The least that a robust governor keeps from a limit, whatever its model says. */
  public double leastMargin(int constraint) {
    return 0;
  }

  /** Below this command, the plant's controller acts as it does at it. */
  public double idleCommand() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Whether a lower command always relieves a constraint, whatever the sensors say. */
  public boolean isRelievedByFalling(int constraint) {
    return false;
  }

  /** A change of parameters that would let the plant rest at the window's lowest demand. */
  public Optional<String> idleAdvice() {
    return Optional.empty();
  }

  /** For one thread. By default they show each constraint's value. */
  public Charts newCharts() {
    return Charts.ofConstraints(spec.constraintNames());
  }

  /** A state near a command's steady one that the plant's kernel cannot decide, if one is known. */
  public Optional<double[]> costlyState(double command) {
    return Optional.empty();
  }

  /**
   * Whether the test that ends predictions early has been proved for this very plant. One that
   * borrows another's equations under a spec of its own does not borrow the proof.
   */
  public static boolean hasProvedEarlyEnd(Plant plant) {
    PlantTraits traits = of(plant);
    return traits.isProved() && traits.spec.equals(plant.spec());
  }

  protected boolean isProved() {
    return false;
  }
}

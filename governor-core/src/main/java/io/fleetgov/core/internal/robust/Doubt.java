package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.List;

/**
 * How far an estimate may be wrong about a constraint. A report counts a violation only beyond
 * that, and calls a lesser one doubtful.
 */
public final class Doubt {
  /** Of the estimate's standard deviations. */
  private static final double DEVIATIONS = 2;

  /** Enough for the covariance to settle. */
  private static final int RESTING_STEPS = 200;

  private Doubt() {}

  /** Whether a constraint's value is a violation beyond doubt. NaN is. */
  public static boolean isCertain(Constraint constraint, double value, double deviation) {
    return constraint.isViolatedBy(value - DEVIATIONS * deviation);
  }

  /** For an estimate whose sensors are not known. They are 0 for a plant that needs every state. */
  public static double[] restingWithFewestSensors(Plant plant) {
    List<String> fewest = PlantTraits.of(plant).fewestSensors();
    return fewest.isEmpty()
        ? new double[plant.spec().constraintCount()]
        : resting(plant, Sensors.named(plant, fewest));
  }

  /** Each constraint's standard deviation, with the plant at rest in the middle of its window. */
  public static double[] resting(Plant plant, Sensors sensors) {
    PlantSpec spec = plant.spec();
    Estimator estimator = new Estimator(plant, sensors);
    double command = spec.window().at(0.5);
    double[] state = plant.equilibrium(command);
    double[] readings =
        sensors.list().stream()
            .mapToDouble(sensor -> sensor.newGauge().read(state, command, null))
            .toArray();
    for (int step = 0; step < RESTING_STEPS; step++) {
      estimator.update(step * spec.stepS(), readings, command);
    }
    double[] deviations = new double[spec.constraintCount()];
    estimator.deviations(command, deviations);
    return deviations;
  }
}

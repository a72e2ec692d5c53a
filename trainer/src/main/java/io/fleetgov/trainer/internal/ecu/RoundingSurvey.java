package io.fleetgov.trainer.internal.ecu;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.airpath.FloatAirPath;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.RungeKutta;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Measures how far a prediction in {@code float} strays from the exact one. */
final class RoundingSurvey {
  /** So few predictions miss the extremes, and another compiler may round in other places. */
  static final double HEADROOM = 4;

  private static final int STEPS = 1_000_000;
  private static final int LEAST_PREDICTIONS = 100;
  private static final int ATTEMPTS_A_PREDICTION = 100;

  private final Plant plant;
  private final PlantSpec spec;
  private final FloatAirPath floats;
  private final Plant biased;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double maxBias;
  private final SplittableRandom random;

  /** With an estimator, predictions have a bias. */
  RoundingSurvey(StateEstimation estimation, FloatAirPath floats, long seed) {
    plant = estimation.plant();
    spec = plant.spec();
    this.floats = floats;
    biased = new RobustPlant(plant);
    dynamics = biased.newDynamics();
    integrator = new RungeKutta(biased.spec(), dynamics);
    maxBias = estimation.robust() ? plant.uncertainty().orElseThrow().maxBias() : 0;
    random = new SplittableRandom(seed);
  }

  /** By constraint, what the C library keeps from each limit. */
  double[] margins() {
    return Arrays.stream(largestErrors(Math.max(LEAST_PREDICTIONS, STEPS / spec.horizonSteps())))
        .map(error -> HEADROOM * error)
        .toArray();
  }

  /** By constraint, over so many predictions that {@code float} takes for admissible. */
  double[] largestErrors(int predictions) {
    double[] largest = new double[spec.constraintCount()];
    Interval steady = SteadyRange.of(plant).orElse(spec.window());
    int made = 0;
    for (long attempt = 0; made < predictions; attempt++) {
      if (attempt > (long) ATTEMPTS_A_PREDICTION * predictions) {
        throw new BadInputException(
            "this plant has too few admissible states for its rounding in float to be measured");
      }
      float command = (float) steady.at(random.nextDouble());
      double[] errors = errorsFrom(startNear(command, steady), command);
      if (errors != null) {
        Arrays.setAll(largest, i -> Math.max(largest[i], errors[i]));
        made++;
      }
    }
    return largest;
  }

  /**
   * Part of the way from the command's steady state to another, or to any point of the envelope.
   */
  private double[] startNear(double command, Interval steady) {
    double[] own = plant.equilibrium(command);
    double[] other = plant.equilibrium(steady.at(random.nextDouble()));
    if (random.nextBoolean()) {
      Arrays.setAll(other, i -> spec.states().get(i).envelope().at(random.nextDouble()));
    }
    double share = random.nextDouble();
    double[] start = new double[biased.spec().stateCount()];
    for (int i = 0; i < own.length; i++) {
      start[i] = own[i] + share * (other[i] - own[i]);
    }
    start[own.length] = (float) (maxBias * random.nextDouble(-1, 1));
    return start;
  }

  /** Null unless it is admissible. The start is rounded too, as a caller would round it. */
  private double @Nullable [] errorsFrom(double[] state, float command) {
    float[] rounded = {(float) state[0], (float) state[1], (float) state[2], (float) state[3]};
    float[] found = new float[spec.constraintCount()];
    double[] exact = new double[found.length];
    double[] errors = new double[found.length];
    for (int step = 0; step <= spec.horizonSteps(); step++) {
      floats.step(rounded, command, (float) state[rounded.length], found);
      dynamics.constraints(state, command, exact);
      integrator.step(state, command);
      for (int i = 0; i < errors.length; i++) {
        if (!(found[i] <= 0 && floats.covers(rounded))) {
          return null;
        }
        errors[i] = Math.max(errors[i], Math.abs(found[i] - exact[i]));
      }
    }
    return errors;
  }
}

package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.plant.Newton;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Optional;

/** A plant's plain equations, with a constant bias on one rate if it is robust. For one thread. */
final class BiasedPlant {
  /** In place of a biased state. */
  static final int NONE = -1;

  final PlantSpec spec;
  final Dynamics dynamics;
  final int biasedState;

  private final Plant plant;
  private final RungeKutta integrator;
  private final Predictor predictor;
  private double bias;

  BiasedPlant(Plant plant, int biasedState) {
    this.plant = plant;
    this.biasedState = biasedState;
    spec = plant.spec();
    dynamics = plant.newDynamics();
    predictor = new Predictor(plant);
    integrator = new RungeKutta(spec.stateCount(), spec.stepS(), this::rates);
  }

  boolean isBiased() {
    return biasedState != NONE;
  }

  boolean keepsSteadyMargin(double command) {
    return rest(command, 0).isPresent() && predictor.keepsSteadyMargin(command);
  }

  Optional<double[]> rest(double command, double bias) {
    this.bias = bias;
    try {
      double[] unbiased = plant.equilibrium(command);
      return bias == 0
          ? Optional.of(unbiased)
          : Newton.rest(
              (state, rates) -> rates(state, command, rates), unbiased, Newton.scalesOf(spec));
    } catch (RuntimeException e) {
      // A plant need not have a steady state outside its window, and may say so in any way.
      return Optional.empty();
    }
  }

  /** Advances the state in place. */
  void step(double[] state, double command, double bias) {
    this.bias = bias;
    integrator.step(state, command);
  }

  private void rates(double[] state, double command, double[] rates) {
    dynamics.rates(state, command, rates);
    if (isBiased()) {
      rates[biasedState] += bias;
    }
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.textbook.RungeKutta;

/** A plant that does just what its governor predicts. */
final class ExactMotion implements Motion {
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double[] state;

  /** At rest under a command. */
  ExactMotion(Plant plant, double command) {
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(plant.spec(), dynamics);
    state = plant.equilibrium(command);
  }

  @Override
  public void copyState(double[] copy) {
    System.arraycopy(state, 0, copy, 0, state.length);
  }

  @Override
  public void constraints(double command, double[] values) {
    dynamics.constraints(state, command, values);
  }

  @Override
  public void hold(double command) {
    integrator.step(state, command);
  }
}

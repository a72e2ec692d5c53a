package io.fleetgov.core;

/**
 * A stable closed-loop system with one command. It is immutable and may be shared between threads.
 *
 * <p>Its discrete form is one classical Runge-Kutta step of {@link PlantSpec#stepS()} with the
 * command held.
 */
public interface Plant {
  PlantSpec spec();

  /** Returns a new evaluator of the equations, for one thread. */
  Dynamics newDynamics();

  /** Returns the state that a constant command settles at. */
  double[] equilibrium(double command);
}

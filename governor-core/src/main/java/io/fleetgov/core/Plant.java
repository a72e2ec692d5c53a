package io.fleetgov.core;

import java.util.List;
import java.util.Optional;

/**
 * A stable closed-loop system with one command. It is immutable and may be shared between threads.
 *
 * <p>Its discrete form is one classical Runge-Kutta step of {@link PlantSpec#stepS()} with the
 * command held. {@code docs/guides/plants.md} shows how to write one and load it.
 */
public interface Plant {
  PlantSpec spec();

  /** Returns a new evaluator of the equations, for one thread. */
  Dynamics newDynamics();

  /** Returns the state that a constant command settles at. */
  double[] equilibrium(double command);

  /** What robust governing and simulated noise need. With none, both are refused. */
  default Optional<Uncertainty> uncertainty() {
    return Optional.empty();
  }

  /**
   * The constraints' names, the most important first. When not all can be kept, a {@link
   * Supervisor} gives up the later ones for the earlier. By default it is the order of the spec.
   */
  default List<String> constraintRanking() {
    return spec().constraintNames();
  }
}

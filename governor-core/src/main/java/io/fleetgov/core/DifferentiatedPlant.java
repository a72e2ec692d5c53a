package io.fleetgov.core;

import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.plant.DifferentiatedDynamics;
import io.fleetgov.core.internal.plant.SteadyStates;
import java.util.List;
import org.apache.commons.math3.RealFieldElement;

/**
 * A plant whose equations are written once, over any kind of number. Sensitivities come from
 * automatic differentiation, and steady states from Newton's method.
 *
 * <p>The equations are called from many threads, so they must keep no state.
 */
public abstract class DifferentiatedPlant implements Plant {
  private final PlantSpec spec;
  private final Lazy<SteadyStates> steadyStates = new Lazy<>(() -> new SteadyStates(this));

  protected DifferentiatedPlant(PlantSpec spec) {
    this.spec = spec;
  }

  /**
   * Returns {@code f(x, v)}: the rate of each state, per second, with the controller in the loop.
   */
  public abstract <T extends RealFieldElement<T>> List<T> rates(List<T> state, T command);

  /** Returns {@code y(x, v)}: the value of each constraint, which holds while that is at most 0. */
  public abstract <T extends RealFieldElement<T>> List<T> constraints(List<T> state, T command);

  /** Where the search for a steady state begins. By default, the middle of the envelope. */
  public double[] equilibriumGuess(double command) {
    return spec.states().stream().mapToDouble(state -> state.envelope().at(0.5)).toArray();
  }

  @Override
  public final PlantSpec spec() {
    return spec;
  }

  @Override
  public final Dynamics newDynamics() {
    return new DifferentiatedDynamics(this);
  }

  @Override
  public final double[] equilibrium(double command) {
    return steadyStates.get().at(command);
  }
}

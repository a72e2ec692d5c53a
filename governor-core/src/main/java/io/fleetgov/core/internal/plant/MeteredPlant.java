package io.fleetgov.core.internal.plant;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.traits.HasTraits;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Optional;

/**
 * A plant that counts the evaluations of its plain equations, and ends the work in hand at a limit.
 * A kernel's steps count too, for what they cost. Unlike other plants it belongs to one thread.
 */
public final class MeteredPlant implements Plant {
  /** A governor that has thrown this was cut off half way, and must not be used again. */
  public static final class LimitReached extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LimitReached() {
      super("the work has reached its limit", null, false, false);
    }
  }

  private final Plant plant;
  private long left = Long.MAX_VALUE;

  public MeteredPlant(Plant plant) {
    this.plant = plant;
  }

  /** The plant behind a meter, and any other as it is. For work that no one vehicle causes. */
  public static Plant unmetered(Plant plant) {
    return plant instanceof MeteredPlant meter ? meter.plant : plant;
  }

  /** So many more evaluations, in place of what was left. */
  public void allow(long evaluations) {
    left = evaluations;
  }

  public long left() {
    return left;
  }

  @Override
  public PlantSpec spec() {
    return plant.spec();
  }

  @Override
  public Dynamics newDynamics() {
    return new Metered(plant.newDynamics());
  }

  @Override
  public double[] equilibrium(double command) {
    return plant.equilibrium(command);
  }

  @Override
  public Optional<Uncertainty> uncertainty() {
    return plant.uncertainty();
  }

  private final class Metered implements Dynamics, HasKernels, HasTraits {
    private final Dynamics dynamics;

    Metered(Dynamics dynamics) {
      this.dynamics = dynamics;
    }

    @Override
    public Optional<KernelSource> kernels() {
      return dynamics instanceof HasKernels own
          ? own.kernels().map(source -> new MeteredKernels(source, MeteredPlant.this::spend))
          : Optional.empty();
    }

    @Override
    public PlantTraits traits() {
      return PlantTraits.of(plant);
    }

    @Override
    public void rates(double[] state, double command, double[] rates) {
      spend(1);
      dynamics.rates(state, command, rates);
    }

    @Override
    public void sensitivityRates(
        double[] state, double[] sensitivity, double command, double[] rates) {
      spend(1);
      dynamics.sensitivityRates(state, sensitivity, command, rates);
    }

    @Override
    public void constraints(double[] state, double command, double[] values) {
      dynamics.constraints(state, command, values);
    }

    @Override
    public void constraintSlopes(
        double[] state, double[] sensitivity, double command, double[] slopes) {
      dynamics.constraintSlopes(state, sensitivity, command, slopes);
    }

    @Override
    public void steadyConstraints(double command, double[] values) {
      dynamics.steadyConstraints(command, values);
    }
  }

  private void spend(long evaluations) {
    if (left < evaluations) {
      left = 0;
      throw new LimitReached();
    }
    left -= evaluations;
  }
}

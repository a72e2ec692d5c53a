package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.traits.HasTraits;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Arrays;
import java.util.Optional;

/** The equations of a {@link RobustPlant}. */
final class RobustDynamics implements Dynamics, HasKernels, HasTraits {
  private final Plant measured;
  private final Dynamics plant;
  private final int biasedState;
  private final int constraints;

  /** Also the place of the bias. The margins follow it. */
  private final int ownStates;

  // The plant gets arrays of its own size.
  private final double[] ownState;
  private final double[] ownSensitivity;
  private final double[] ownRates;

  RobustDynamics(Plant plant, int biasedState) {
    measured = plant;
    this.plant = plant.newDynamics();
    this.biasedState = biasedState;
    constraints = plant.spec().constraintCount();
    ownStates = plant.spec().stateCount();
    ownState = new double[ownStates];
    ownSensitivity = new double[ownStates];
    ownRates = new double[ownStates];
  }

  @Override
  public Optional<KernelSource> kernels() {
    return plant instanceof HasKernels own
        ? own.kernels()
            .map(source -> new TightenedKernels(source.withBias(), ownStates + 1, constraints))
        : Optional.empty();
  }

  /**
   * It is as slow as the plant, and idles as that does. The other traits are of the plant's own
   * states, not of these.
   */
  @Override
  public PlantTraits traits() {
    return new PlantTraits(measured.spec()) {
      @Override
      public double slowness() {
        return PlantTraits.of(measured).slowness();
      }

      @Override
      public double idleCommand() {
        return PlantTraits.of(measured).idleCommand();
      }
    };
  }

  @Override
  public void rates(double[] state, double command, double[] rates) {
    plant.rates(own(state, ownState), command, ownRates);
    writeRates(state[ownStates], rates);
  }

  @Override
  public void sensitivityRates(
      double[] state, double[] sensitivity, double command, double[] rates) {
    plant.sensitivityRates(
        own(state, ownState), own(sensitivity, ownSensitivity), command, ownRates);
    writeRates(sensitivity[ownStates], rates);
  }

  @Override
  public void constraints(double[] state, double command, double[] values) {
    plant.constraints(own(state, ownState), command, values);
    for (int i = 0; i < values.length; i++) {
      values[i] += state[ownStates + 1 + i];
    }
  }

  @Override
  public void constraintSlopes(
      double[] state, double[] sensitivity, double command, double[] slopes) {
    plant.constraintSlopes(own(state, ownState), own(sensitivity, ownSensitivity), command, slopes);
  }

  /** The plant's own. A bias holds for the present operating point, and not for a distant one. */
  @Override
  public void steadyConstraints(double command, double[] values) {
    plant.steadyConstraints(command, values);
  }

  private double[] own(double[] whole, double[] part) {
    System.arraycopy(whole, 0, part, 0, ownStates);
    return part;
  }

  private void writeRates(double bias, double[] rates) {
    System.arraycopy(ownRates, 0, rates, 0, ownStates);
    Arrays.fill(rates, ownStates, rates.length, 0);
    rates[biasedState] += bias;
  }
}

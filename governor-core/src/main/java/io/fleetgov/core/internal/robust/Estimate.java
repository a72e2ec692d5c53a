package io.fleetgov.core.internal.robust;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import java.util.Arrays;

/**
 * What an estimator made of one sample. As an observer it gives that again, whatever it is shown.
 */
public final class Estimate implements Observer {
  private final double[] state;
  private final double[] deviations;
  private final double[] errors;
  private final boolean filtered;

  /** Of the estimator's last sample, under a command. */
  public Estimate(Estimator estimator, PlantSpec plant, double command) {
    state = estimator.state().clone();
    deviations = new double[plant.constraintCount()];
    estimator.deviations(command, deviations);
    errors = new double[plant.constraintCount()];
    Arrays.setAll(errors, estimator::predictionError);
    filtered = !estimator.hasJustStarted();
  }

  /** Without the bias. */
  public double[] stateOf(PlantSpec plant) {
    return Arrays.copyOf(state, plant.stateCount());
  }

  @Override
  public void observe(
      double timeS,
      double[] measured,
      double previous,
      double demand,
      SampleBatch samples,
      int index) {
    samples.set(index, state, previous, demand);
  }

  @Override
  public void deviations(double command, double[] into) {
    System.arraycopy(deviations, 0, into, 0, into.length);
  }

  @Override
  public double predictionError(int constraint) {
    return errors[constraint];
  }

  @Override
  public boolean estimates() {
    return true;
  }

  @Override
  public boolean hasJustStarted() {
    return !filtered;
  }
}

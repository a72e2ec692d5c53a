package io.fleetgov.core.internal.robust;

import io.fleetgov.core.SampleBatch;

/**
 * Observes telemetry whose state is already an estimate. To filter that again would only delay it,
 * so it passes through. Telemetry carries neither its bias nor its uncertainty, so a robust
 * governor finds the bias anew, and the uncertainty is that of the plant's fewest sensors.
 */
public final class Relay implements Observer {
  private final Observer inner;
  private final double[] deviations;

  public Relay(StateEstimation estimation) {
    inner =
        estimation.robust()
            ? new Estimator(estimation.plant(), estimation.sensors().withNoise(any -> 0))
            : estimation.newObserver();
    deviations = Doubt.restingWithFewestSensors(estimation.plant());
  }

  /** An {@link Estimator} if the governor is robust. */
  public Observer inner() {
    return inner;
  }

  @Override
  public void observe(
      double timeS,
      double[] state,
      double previous,
      double demand,
      SampleBatch samples,
      int index) {
    inner.observe(timeS, state, previous, demand, samples, index);
  }

  @Override
  public boolean estimates() {
    return true;
  }

  @Override
  public void deviations(double command, double[] into) {
    System.arraycopy(deviations, 0, into, 0, into.length);
  }

  @Override
  public double predictionError(int constraint) {
    return inner.predictionError(constraint);
  }
}

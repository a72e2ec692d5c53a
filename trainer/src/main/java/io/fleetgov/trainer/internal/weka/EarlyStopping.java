package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.Network;
import java.util.function.ToDoubleFunction;

/** Keeps the weights that did best on validation data, and says when to give up on better. */
final class EarlyStopping {
  private final ToDoubleFunction<Approximator> validationError;
  private final int patience;
  private final int maxChecks;
  private double[] best = new double[0];
  private double bestError = Double.POSITIVE_INFINITY;
  private int checks;
  private int checksSinceBest;

  EarlyStopping(ToDoubleFunction<Approximator> validationError, int patience, int maxChecks) {
    this.validationError = validationError;
    this.patience = patience;
    this.maxChecks = maxChecks;
  }

  /** Scores the present weights, whose network is given too, and says whether to train on. */
  boolean shouldContinue(double[] weights, Network network) {
    double error = validationError.applyAsDouble(network);
    checksSinceBest++;
    if (checks++ == 0 || error < bestError) {
      best = weights.clone();
      bestError = error;
      checksSinceBest = 0;
    }
    return checksSinceBest < patience && checks < maxChecks;
  }

  double[] bestWeights() {
    return best.clone();
  }
}

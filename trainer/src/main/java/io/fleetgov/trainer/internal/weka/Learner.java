package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Network;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The ways to fit a network. */
public enum Learner {
  LEVENBERG_MARQUARDT,
  MLP_REGRESSOR;

  static {
    WekaEnvironment.prepare();
  }

  /** Fits a network, stopping early by its validation error. The same seed gives the same fit. */
  public Network fit(
      List<Example> examples,
      int hiddenUnits,
      int seed,
      ToDoubleFunction<Network> validationError) {
    return build(examples, hiddenUnits, seed, validationError).network();
  }

  NetworkLearner build(
      List<Example> examples,
      int hiddenUnits,
      int seed,
      ToDoubleFunction<Network> validationError) {
    NetworkLearner learner =
        switch (this) {
          case LEVENBERG_MARQUARDT ->
              new LevenbergMarquardtRegressor(hiddenUnits, seed, validationError);
          case MLP_REGRESSOR -> new TanhMlpRegressor(hiddenUnits, seed, validationError);
        };
    try {
      learner.buildClassifier(WekaData.toInstances(examples));
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      // Weka reports data that it cannot learn from with a bare Exception.
      throw new IllegalArgumentException("Weka cannot fit these rows: " + e.getMessage(), e);
    }
    return learner;
  }
}

package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The ways to fit an approximator. */
public enum Learner {
  LEVENBERG_MARQUARDT,
  MLP_REGRESSOR,
  GAUSSIAN_PROCESS;

  static {
    WekaEnvironment.prepare();
  }

  /** Of some lists of hidden layers' sizes, those that it can fit. A Gaussian process has none. */
  public List<List<Integer>> shapesAmong(List<List<Integer>> shapes) {
    return switch (this) {
      case LEVENBERG_MARQUARDT -> shapes;
      case MLP_REGRESSOR -> shapes.stream().filter(shape -> shape.size() == 1).toList();
      case GAUSSIAN_PROCESS -> List.of(List.of());
    };
  }

  /** Fits, stopping or choosing by validation error. The same seed gives the same fit. */
  public Approximator fit(
      List<Example> examples,
      List<Integer> hiddenUnits,
      int seed,
      ToDoubleFunction<Approximator> validationError) {
    return build(examples, hiddenUnits, seed, validationError).approximator();
  }

  Regressor build(
      List<Example> examples,
      List<Integer> hiddenUnits,
      int seed,
      ToDoubleFunction<Approximator> validationError) {
    Regressor learner =
        switch (this) {
          case LEVENBERG_MARQUARDT ->
              new LevenbergMarquardtRegressor(hiddenUnits, seed, validationError);
          case MLP_REGRESSOR -> new TanhMlpRegressor(hiddenUnits.get(0), seed, validationError);
          case GAUSSIAN_PROCESS -> new SubsetGaussianProcess(seed, validationError);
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

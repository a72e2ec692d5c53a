package io.fleetgov.trainer.internal.plantfit;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Minimises {@code |r(x)|^2 + |x|^2} by Levenberg and Marquardt's method. The unknowns are in
 * deviations of their priors, so the second term is those.
 */
final class LeastSquares implements ValueAndJacobianFunction {
  private static final double NUDGE = 1e-5;

  /** Of the cost. */
  private static final double LEAST_GAIN = 1e-4;

  private final UnaryOperator<double[]> residuals;
  private final Runnable afterJacobian;

  /** Threads call {@code residuals} at once. */
  LeastSquares(UnaryOperator<double[]> residuals, Runnable afterJacobian) {
    this.residuals = residuals;
    this.afterJacobian = afterJacobian;
  }

  /** No unknown goes further from 0 than {@code reach}. */
  double[] solve(double[] start, double reach, int maxIterations) {
    if (start.length == 0) {
      return start;
    }
    LeastSquaresProblem problem =
        new LeastSquaresBuilder()
            .start(start)
            .model(this)
            .target(new double[computeValue(start).getDimension()])
            .lazyEvaluation(true)
            .parameterValidator(x -> x.map(each -> Math.max(-reach, Math.min(reach, each))))
            .checker((iteration, before, now) -> iteration >= maxIterations)
            .maxIterations(Integer.MAX_VALUE)
            .maxEvaluations(Integer.MAX_VALUE)
            .build();
    return new LevenbergMarquardtOptimizer()
        .withCostRelativeTolerance(LEAST_GAIN)
        .withParameterRelativeTolerance(NUDGE)
        .optimize(problem)
        .getPoint()
        .toArray();
  }

  /** {@code J'J} of the residuals alone: what the data tell of the unknowns. */
  double[][] information(double[] x) {
    double[][] columns = columns(x);
    double[][] products = new double[x.length][x.length];
    for (int i = 0; i < x.length; i++) {
      RealVector one = new ArrayRealVector(columns[i], false);
      Arrays.setAll(products[i], j -> one.dotProduct(new ArrayRealVector(columns[j], false)));
    }
    return products;
  }

  @Override
  public RealVector computeValue(double[] x) {
    return new ArrayRealVector(residuals.apply(x), x);
  }

  @Override
  public RealMatrix computeJacobian(double[] x) {
    double[][] columns = columns(x);
    int count = columns[0].length;
    double[][] jacobian = new double[count + x.length][x.length];
    for (int j = 0; j < x.length; j++) {
      for (int i = 0; i < count; i++) {
        jacobian[i][j] = columns[j][i];
      }
      jacobian[count + j][j] = 1;
    }
    return new Array2DRowRealMatrix(jacobian, false);
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector x) {
    return Pair.create(computeValue(x.toArray()), computeJacobian(x.toArray()));
  }

  /** By forward differences. */
  private double[][] columns(double[] x) {
    double[] here = residuals.apply(x);
    double[][] columns =
        IntStream.range(0, x.length)
            .parallel()
            .mapToObj(
                j -> {
                  double[] nudged = x.clone();
                  nudged[j] += NUDGE;
                  double[] there = residuals.apply(nudged);
                  Arrays.setAll(there, i -> (there[i] - here[i]) / NUDGE);
                  return there;
                })
            .toArray(double[][]::new);
    afterJacobian.run();
    return columns;
  }
}

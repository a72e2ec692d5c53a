package io.fleetgov.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The mean of a Gaussian process with a squared-exponential kernel: on scaled inputs {@code x}, the
 * sum of {@code weight exp(-gamma |x - point|^2)} over its points. Immutable.
 */
public final class GaussianProcess implements Approximator {
  private final List<Scaling> inputScalings;
  private final double gamma;
  private final double[][] points;
  private final double[] weights;
  private final Scaling outputScaling;

  /** Copies in the points, a row of scaled inputs each, and a weight for each. */
  public GaussianProcess(
      List<Scaling> inputScalings,
      double gamma,
      double[][] points,
      double[] weights,
      Scaling outputScaling) {
    if (!(gamma > 0 && Double.isFinite(gamma))) {
      throw new IllegalArgumentException("a Gaussian process needs a gamma above 0, not " + gamma);
    }
    if (points.length == 0
        || points.length != weights.length
        || Arrays.stream(points).anyMatch(point -> point.length != inputScalings.size())) {
      throw new IllegalArgumentException(
          "a Gaussian process needs points of "
              + inputScalings.size()
              + " inputs, and a weight for each");
    }
    if (!DoubleStream.concat(
            Arrays.stream(weights), Arrays.stream(points).flatMapToDouble(Arrays::stream))
        .allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a Gaussian process's points and weights must be finite");
    }
    this.inputScalings = List.copyOf(inputScalings);
    this.gamma = gamma;
    this.points = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    this.weights = weights.clone();
    this.outputScaling = outputScaling;
  }

  @Override
  public int inputCount() {
    return inputScalings.size();
  }

  @Override
  public List<Scaling> inputScalings() {
    return inputScalings;
  }

  @Override
  public Scaling outputScaling() {
    return outputScaling;
  }

  public double gamma() {
    return gamma;
  }

  public int pointCount() {
    return points.length;
  }

  /** Returns a copy of one point. */
  public double[] point(int index) {
    return points[index].clone();
  }

  public double[] weights() {
    return weights.clone();
  }

  @Override
  public ToDoubleFunction<double[]> newEvaluator() {
    double[] scaled = new double[inputCount()];
    return inputs -> evaluate(inputs, scaled);
  }

  private double evaluate(double[] inputs, double[] scaled) {
    for (int input = 0; input < scaled.length; input++) {
      scaled[input] = inputScalings.get(input).toNetwork(inputs[input]);
    }
    double sum = 0;
    for (int point = 0; point < points.length; point++) {
      double squaredDistance = 0;
      for (int input = 0; input < scaled.length; input++) {
        double offset = scaled[input] - points[point][input];
        squaredDistance += offset * offset;
      }
      sum += weights[point] * Math.exp(-gamma * squaredDistance);
    }
    return outputScaling.fromNetwork(sum);
  }
}

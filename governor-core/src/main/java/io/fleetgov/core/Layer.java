package io.fleetgov.core;

import java.util.Arrays;

/** One dense layer of a {@link Network}: {@code weights x + biases}. Immutable. */
public final class Layer {
  private final double[][] weights;
  private final double[] biases;

  /**
   * Copies a layer in.
   *
   * @param weights a row for each unit, with a column for each input
   * @param biases one for each unit
   */
  public Layer(double[][] weights, double[] biases) {
    if (weights.length == 0 || weights.length != biases.length) {
      throw new IllegalArgumentException(
          "a layer has " + weights.length + " rows of weights and " + biases.length + " biases");
    }
    for (double[] row : weights) {
      if (row.length != weights[0].length) {
        throw new IllegalArgumentException(
            "a layer has rows of " + weights[0].length + " and of " + row.length + " weights");
      }
      Network.requireFinite("weights", row);
    }
    Network.requireFinite("biases", biases);
    this.weights = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    this.biases = biases.clone();
  }

  public int inputCount() {
    return weights[0].length;
  }

  public int unitCount() {
    return biases.length;
  }

  /** Returns a copy of one unit's weights. */
  public double[] weights(int unit) {
    return weights[unit].clone();
  }

  public double[] biases() {
    return biases.clone();
  }

  double weightedSum(int unit, double[] inputs) {
    double[] row = weights[unit];
    double sum = biases[unit];
    for (int input = 0; input < row.length; input++) {
      sum += row[input] * inputs[input];
    }
    return sum;
  }
}

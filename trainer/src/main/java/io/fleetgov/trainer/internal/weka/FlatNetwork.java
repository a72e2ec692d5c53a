package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Layer;
import io.fleetgov.core.internal.Tanh;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A tanh network whose weights are one vector: layer by layer, each unit's weights and then its
 * bias. For one thread.
 */
final class FlatNetwork {
  /** The inputs, each hidden layer, and the one output. */
  private final int[] widths;

  /** Where each layer's weights begin, and where the last one's end. */
  private final int[] starts;

  private final double[][] activations;
  private final double[][] outputBySum;

  FlatNetwork(int inputs, List<Integer> hiddenUnits) {
    widths =
        Stream.of(List.of(inputs), hiddenUnits, List.of(1))
            .flatMap(List::stream)
            .mapToInt(Integer::intValue)
            .toArray();
    starts = new int[widths.length];
    for (int layer = 1; layer < widths.length; layer++) {
      starts[layer] = starts[layer - 1] + widths[layer] * (widths[layer - 1] + 1);
    }
    activations = Arrays.stream(widths).mapToObj(double[]::new).toArray(double[][]::new);
    outputBySum = Arrays.stream(widths).mapToObj(double[]::new).toArray(double[][]::new);
  }

  int weightCount() {
    return starts[widths.length - 1];
  }

  void disconnect(int input, double[] weights) {
    for (int unit = 0; unit < widths[1]; unit++) {
      weights[row(1, unit) + input] = 0;
    }
  }

  double output(double[] weights, double[] inputs) {
    System.arraycopy(inputs, 0, activations[0], 0, widths[0]);
    int last = widths.length - 1;
    for (int layer = 1; layer <= last; layer++) {
      double[] below = activations[layer - 1];
      for (int unit = 0; unit < widths[layer]; unit++) {
        int row = row(layer, unit);
        double sum = weights[row + below.length];
        for (int input = 0; input < below.length; input++) {
          sum += weights[row + input] * below[input];
        }
        activations[layer][unit] = layer == last ? sum : Tanh.of(sum);
      }
    }
    return activations[last][0];
  }

  /** Writes the derivative of the last {@link #output} with respect to each weight. */
  void backpropagate(double[] weights, double[] gradient) {
    outputBySum[widths.length - 1][0] = 1;
    for (int layer = widths.length - 1; layer >= 1; layer--) {
      double[] below = activations[layer - 1];
      double[] byBelow = outputBySum[layer - 1];
      Arrays.fill(byBelow, 0);
      for (int unit = 0; unit < widths[layer]; unit++) {
        int row = row(layer, unit);
        double bySum = outputBySum[layer][unit];
        for (int input = 0; input < below.length; input++) {
          gradient[row + input] = bySum * below[input];
          byBelow[input] += bySum * weights[row + input];
        }
        gradient[row + below.length] = bySum;
      }
      for (int input = 0; input < below.length; input++) {
        byBelow[input] *= 1 - below[input] * below[input];
      }
    }
  }

  List<Layer> layers(double[] weights) {
    return IntStream.range(1, widths.length).mapToObj(layer -> layer(layer, weights)).toList();
  }

  private Layer layer(int layer, double[] weights) {
    int inputs = widths[layer - 1];
    double[][] rows = new double[widths[layer]][];
    double[] biases = new double[widths[layer]];
    Arrays.setAll(
        rows, unit -> Arrays.copyOfRange(weights, row(layer, unit), row(layer, unit) + inputs));
    Arrays.setAll(biases, unit -> weights[row(layer, unit) + inputs]);
    return new Layer(rows, biases);
  }

  private int row(int layer, int unit) {
    return starts[layer - 1] + unit * (widths[layer - 1] + 1);
  }
}

package io.fleetgov.core;

import io.fleetgov.core.internal.Tanh;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A feed-forward network with tanh hidden layers and one linear output. Immutable.
 *
 * <pre>{@code
 * a(0)   = (inputs - offset) / scale
 * a(k+1) = tanh(W(k) a(k) + b(k))
 * output = offset + scale (W(last) a(last) + b(last))
 * }</pre>
 *
 * <p>Its inputs are the paper's {@code [x, v_prev, r]}. Its output is the step from {@code v_prev},
 * where the paper's is the command. The governors saturate it by the paper's eq. 7.
 */
public final class Network implements Approximator {
  private final List<Scaling> inputScalings;
  private final List<Layer> layers;
  private final Scaling outputScaling;

  /** Joins layers, the last of which is the output, to the scalings that they were trained with. */
  public Network(List<Scaling> inputScalings, List<Layer> layers, Scaling outputScaling) {
    int width = inputScalings.size();
    for (Layer layer : layers) {
      if (layer.inputCount() != width) {
        throw new IllegalArgumentException(
            "a layer takes " + layer.inputCount() + " inputs, but " + width + " reach it");
      }
      width = layer.unitCount();
    }
    if (layers.isEmpty() || width != 1) {
      throw new IllegalArgumentException("a network must end in a layer of one unit");
    }
    this.inputScalings = List.copyOf(inputScalings);
    this.layers = List.copyOf(layers);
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

  public List<Layer> layers() {
    return layers;
  }

  @Override
  public Scaling outputScaling() {
    return outputScaling;
  }

  @Override
  public ToDoubleFunction<double[]> newEvaluator() {
    double[][] activations = new double[layers.size()][];
    Arrays.setAll(activations, depth -> new double[layers.get(depth).inputCount()]);
    return inputs -> evaluate(inputs, activations);
  }

  private double evaluate(double[] inputs, double[][] activations) {
    for (int input = 0; input < inputCount(); input++) {
      activations[0][input] = inputScalings.get(input).toNetwork(inputs[input]);
    }
    int last = layers.size() - 1;
    for (int depth = 0; depth < last; depth++) {
      Layer layer = layers.get(depth);
      for (int unit = 0; unit < layer.unitCount(); unit++) {
        activations[depth + 1][unit] = Tanh.of(layer.weightedSum(unit, activations[depth]));
      }
    }
    return outputScaling.fromNetwork(layers.get(last).weightedSum(0, activations[last]));
  }

  static void requireFinite(String name, double[] values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a layer's " + name + " must be finite");
    }
  }
}

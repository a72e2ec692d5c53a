package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Network;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.Tanh;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weka.classifiers.RandomizableClassifier;
import weka.core.Capabilities;
import weka.core.Instance;
import weka.core.Instances;

/**
 * The paper's training as a Weka classifier: one tanh layer, inputs and target scaled to [-1, 1],
 * and Levenberg-Marquardt steps {@code (J'J + mu I) dw = J'e} solved by Cholesky decomposition.
 */
@SuppressWarnings("serial") // Weka's classifiers are Serializable; ours are never serialised.
final class LevenbergMarquardtRegressor extends RandomizableClassifier implements NetworkLearner {
  private static final int PATIENCE_EPOCHS = 12;
  private static final int MAX_EPOCHS = 60;
  private static final double INITIAL_DAMPING = 1;
  private static final double MIN_DAMPING = 1e-9;
  private static final double MAX_DAMPING = 1e10;

  private final int hiddenUnits;
  private final ToDoubleFunction<Network> validationError;

  /** One for each input, then the target's. */
  private List<Scaling> scalings = List.of();

  /** Each hidden unit's weights and bias, then the output's weights and bias. */
  private double[] weights = new double[0];

  private int inputs;
  private double damping;

  LevenbergMarquardtRegressor(
      int hiddenUnits, int seed, ToDoubleFunction<Network> validationError) {
    this.hiddenUnits = hiddenUnits;
    this.validationError = validationError;
    setSeed(seed);
  }

  @Override
  public Capabilities getCapabilities() {
    Capabilities capabilities = super.getCapabilities();
    capabilities.disableAll();
    capabilities.enable(Capabilities.Capability.NUMERIC_ATTRIBUTES);
    capabilities.enable(Capabilities.Capability.NUMERIC_CLASS);
    return capabilities;
  }

  @Override
  public void buildClassifier(Instances data) throws Exception {
    getCapabilities().testWithFail(data);
    inputs = data.classIndex();
    scalings = IntStream.rangeClosed(0, inputs).mapToObj(i -> rangeScaling(data, i)).toList();
    double[][] rows = data.stream().map(this::scaled).toArray(double[][]::new);
    weights = initialWeights(rows);
    damping = INITIAL_DAMPING;

    EarlyStopping stopping = new EarlyStopping(validationError, PATIENCE_EPOCHS, MAX_EPOCHS);
    boolean improved = true;
    while (stopping.shouldContinue(weights, network()) && improved) {
      improved = descend(rows);
    }
    weights = stopping.bestWeights();
  }

  @Override
  public double classifyInstance(Instance instance) {
    return scalings.get(inputs).fromNetwork(output(weights, scaled(instance), null));
  }

  @Override
  public Network network() {
    double[][] hidden = new double[hiddenUnits][];
    double[] biases = new double[hiddenUnits];
    for (int unit = 0; unit < hiddenUnits; unit++) {
      int row = unit * (inputs + 1);
      hidden[unit] = Arrays.copyOfRange(weights, row, row + inputs);
      biases[unit] = weights[row + inputs];
    }
    int outputBias = weights.length - 1;
    Layer output =
        new Layer(
            new double[][] {Arrays.copyOfRange(weights, outputBias - hiddenUnits, outputBias)},
            new double[] {weights[outputBias]});
    return new Network(
        scalings.subList(0, inputs),
        List.of(new Layer(hidden, biases), output),
        scalings.get(inputs));
  }

  private static Scaling rangeScaling(Instances data, int attribute) {
    double[] values = data.attributeToDoubleArray(attribute);
    double min = Arrays.stream(values).min().orElseThrow();
    double max = Arrays.stream(values).max().orElseThrow();
    return new Scaling((min + max) / 2, max > min ? (max - min) / 2 : 1);
  }

  private double[] scaled(Instance instance) {
    double[] row = new double[inputs + 1];
    Arrays.setAll(row, i -> scalings.get(i).toNetwork(instance.value(i)));
    return row;
  }

  private double[] initialWeights(double[][] rows) {
    SplittableRandom random = new SplittableRandom(getSeed());
    double[] initial = random.doubles(hiddenUnits * (inputs + 2L) + 1, -0.5, 0.5).toArray();
    for (int input = 0; input < inputs; input++) {
      int column = input;
      // Training never moves a constant input's weights, and random ones would act on it later.
      if (Arrays.stream(rows).allMatch(row -> row[column] == 0)) {
        for (int unit = 0; unit < hiddenUnits; unit++) {
          initial[unit * (inputs + 1) + input] = 0;
        }
      }
    }
    return initial;
  }

  /** Takes one step that lowers the squared error, or returns false if no damping gives one. */
  private boolean descend(double[][] rows) {
    NormalEquations equations = new NormalEquations(weights.length);
    double[] gradient = new double[weights.length];
    for (double[] row : rows) {
      double error = row[inputs] - output(weights, row, gradient);
      equations.add(gradient, error);
    }
    for (; damping <= MAX_DAMPING; damping *= 10) {
      double[] trial = equations.solve(damping);
      if (trial == null) {
        continue;
      }
      Arrays.setAll(trial, i -> weights[i] + trial[i]);
      if (squaredError(trial, rows) < equations.squaredError()) {
        weights = trial;
        damping = Math.max(MIN_DAMPING, damping / 10);
        return true;
      }
    }
    return false;
  }

  private double squaredError(double[] w, double[][] rows) {
    double sum = 0;
    for (double[] row : rows) {
      double error = row[inputs] - output(w, row, null);
      sum += error * error;
    }
    return sum;
  }

  /** The scaled output and, if asked, its derivative with respect to each weight. */
  private double output(double[] w, double[] x, double @Nullable [] gradient) {
    int outputRow = hiddenUnits * (inputs + 1);
    double output = w[outputRow + hiddenUnits];
    for (int unit = 0; unit < hiddenUnits; unit++) {
      int row = unit * (inputs + 1);
      double sum = w[row + inputs];
      for (int input = 0; input < inputs; input++) {
        sum += w[row + input] * x[input];
      }
      double activation = Tanh.of(sum);
      output += w[outputRow + unit] * activation;
      if (gradient != null) {
        double bySum = w[outputRow + unit] * (1 - activation * activation);
        for (int input = 0; input < inputs; input++) {
          gradient[row + input] = bySum * x[input];
        }
        gradient[row + inputs] = bySum;
        gradient[outputRow + unit] = activation;
      }
    }
    if (gradient != null) {
      gradient[outputRow + hiddenUnits] = 1;
    }
    return output;
  }
}

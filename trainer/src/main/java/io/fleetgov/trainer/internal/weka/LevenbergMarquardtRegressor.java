package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.Network;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import weka.classifiers.RandomizableClassifier;
import weka.core.Capabilities;
import weka.core.Instance;
import weka.core.Instances;

/**
 * The paper's training as a Weka classifier: tanh layers, inputs and target scaled to [-1, 1], and
 * Levenberg-Marquardt steps {@code (J'J + mu I) dw = J'e} solved by Cholesky decomposition.
 */
@SuppressWarnings("serial") // Weka's classifiers are Serializable; ours are never serialised.
final class LevenbergMarquardtRegressor extends RandomizableClassifier implements Regressor {
  private static final int PATIENCE_EPOCHS = 12;
  private static final int MAX_EPOCHS = 60;
  private static final double INITIAL_DAMPING = 1;
  private static final double MIN_DAMPING = 1e-9;
  private static final double MAX_DAMPING = 1e10;

  private final List<Integer> hiddenUnits;
  private final ToDoubleFunction<Approximator> validationError;
  private RangeScalings scalings = new RangeScalings(List.of());
  private FlatNetwork network = new FlatNetwork(0, List.of());
  private double[] weights = new double[0];

  private int inputs;
  private double damping;

  LevenbergMarquardtRegressor(
      List<Integer> hiddenUnits, int seed, ToDoubleFunction<Approximator> validationError) {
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
    network = new FlatNetwork(inputs, hiddenUnits);
    scalings = RangeScalings.of(data);
    double[][] rows = data.stream().map(scalings::scaled).toArray(double[][]::new);
    weights = initialWeights(rows);
    damping = INITIAL_DAMPING;

    EarlyStopping stopping = new EarlyStopping(validationError, PATIENCE_EPOCHS, MAX_EPOCHS);
    boolean improved = true;
    while (stopping.shouldContinue(weights, approximator()) && improved) {
      improved = descend(rows);
    }
    weights = stopping.bestWeights();
  }

  @Override
  public double classifyInstance(Instance instance) {
    return scalings.target().fromNetwork(network.output(weights, scalings.scaled(instance)));
  }

  @Override
  public Network approximator() {
    return new Network(scalings.inputs(), network.layers(weights), scalings.target());
  }

  private double[] initialWeights(double[][] rows) {
    SplittableRandom random = new SplittableRandom(getSeed());
    double[] initial = random.doubles(network.weightCount(), -0.5, 0.5).toArray();
    for (int input = 0; input < inputs; input++) {
      int column = input;
      // Training never moves a constant input's weights, and random ones would act on it later.
      if (Arrays.stream(rows).allMatch(row -> row[column] == 0)) {
        network.disconnect(input, initial);
      }
    }
    return initial;
  }

  /** Takes one step that lowers the squared error, or returns false if no damping gives one. */
  private boolean descend(double[][] rows) {
    NormalEquations equations = new NormalEquations(weights.length);
    double[] gradient = new double[weights.length];
    for (double[] row : rows) {
      double error = row[inputs] - network.output(weights, row);
      network.backpropagate(weights, gradient);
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
      double error = row[inputs] - network.output(w, row);
      sum += error * error;
    }
    return sum;
  }
}

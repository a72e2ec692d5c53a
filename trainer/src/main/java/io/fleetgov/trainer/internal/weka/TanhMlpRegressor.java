package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Network;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.Tanh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import weka.classifiers.functions.MLPRegressor;
import weka.core.Attribute;
import weka.core.Instances;

/** Weka's {@link MLPRegressor} (BFGS) with tanh units and early stopping. */
@SuppressWarnings("serial") // Weka's classifiers are Serializable; ours are never serialised.
final class TanhMlpRegressor extends MLPRegressor implements Regressor {
  private static final int ITERATIONS_PER_CHECK = 10;
  private static final int PATIENCE_CHECKS = 6;
  private static final int MAX_CHECKS = 40;

  private final EarlyStopping stopping;
  private final List<Scaling> inputScalings = new ArrayList<>();

  /** For each input, its place among the attributes that Weka kept, or -1 for a constant one. */
  private final List<Integer> keptAs = new ArrayList<>();

  private int iterations;

  /** Weka's optimiser has no other way out than convergence. */
  private static final class StopTraining extends RuntimeException {}

  TanhMlpRegressor(int hiddenUnits, int seed, ToDoubleFunction<Approximator> validationError) {
    stopping = new EarlyStopping(validationError, PATIENCE_CHECKS, MAX_CHECKS);
    setNumFunctions(hiddenUnits);
    setSeed(seed);
    setActivationFunction(TanhMlpRegressor::tanh);
  }

  private static double tanh(double sum, double @Nullable [] derivatives, int unit) {
    double activation = Tanh.of(sum);
    if (derivatives != null) {
      derivatives[unit] = 1 - activation * activation;
    }
    return activation;
  }

  @Override
  public void buildClassifier(Instances data) throws Exception {
    try {
      super.buildClassifier(data);
      stopping.shouldContinue(m_MLPParameters, approximator());
    } catch (StopTraining expected) {
      // The best weights so far are taken below.
    } finally {
      if (m_Pool != null) {
        m_Pool.shutdown();
      }
    }
    m_MLPParameters = stopping.bestWeights();
  }

  @Override
  protected Instances initializeClassifier(Instances data, Random random) throws Exception {
    Instances standardised = super.initializeClassifier(data, random);
    if (standardised == null) {
      throw new IllegalArgumentException("every input is constant");
    }
    for (int input = 0; input < data.classIndex(); input++) {
      Attribute kept = standardised.attribute(data.attribute(input).name());
      keptAs.add(kept == null ? -1 : kept.index());
      inputScalings.add(kept == null ? new Scaling(0, 1) : standardScaling(data, input));
    }
    // Weka infers these from two targets, and loses every digit when those nearly agree.
    Scaling target = standardScaling(data, data.classIndex());
    m_x0 = target.offset();
    m_x1 = target.scale();
    return standardised;
  }

  private static Scaling standardScaling(Instances data, int attribute) {
    return new Scaling(data.meanOrMode(attribute), Math.sqrt(data.variance(attribute)));
  }

  @Override
  protected double[] calculateGradient() {
    if (++iterations % ITERATIONS_PER_CHECK == 0
        && !stopping.shouldContinue(m_MLPParameters, approximator())) {
      throw new StopTraining();
    }
    return super.calculateGradient();
  }

  @Override
  public Network approximator() {
    double[][] weights = new double[m_numUnits][keptAs.size()];
    double[] biases = new double[m_numUnits];
    for (int unit = 0; unit < m_numUnits; unit++) {
      // A unit has a weight for each attribute, and keeps its bias in the target's place.
      int row = OFFSET_ATTRIBUTE_WEIGHTS + unit * m_numAttributes;
      Arrays.setAll(
          weights[unit], i -> keptAs.get(i) < 0 ? 0 : m_MLPParameters[row + keptAs.get(i)]);
      biases[unit] = m_MLPParameters[row + m_classIndex];
    }
    int outputBias = OFFSET_WEIGHTS + m_numUnits;
    Layer output =
        new Layer(
            new double[][] {Arrays.copyOfRange(m_MLPParameters, OFFSET_WEIGHTS, outputBias)},
            new double[] {m_MLPParameters[outputBias]});
    return new Network(
        inputScalings, List.of(new Layer(weights, biases), output), new Scaling(m_x0, m_x1));
  }
}

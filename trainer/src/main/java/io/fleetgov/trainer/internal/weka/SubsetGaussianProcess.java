package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.GaussianProcess;
import io.fleetgov.core.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weka.classifiers.AbstractClassifier;
import weka.classifiers.functions.GaussianProcesses;
import weka.classifiers.functions.supportVector.RBFKernel;
import weka.core.DenseInstance;
import weka.core.Instance;
import weka.core.Instances;
import weka.core.SelectedTag;

/**
 * Weka's {@link GaussianProcesses} on a subset of the rows, since its cost is cubic in them. The
 * subset starts at random and grows by the rows that are fitted worst. The kernel's width and the
 * noise are chosen on validation data.
 */
@SuppressWarnings("serial") // Weka's classifiers are Serializable; ours are never serialised.
final class SubsetGaussianProcess extends AbstractClassifier implements Regressor {
  static final int MAX_POINTS = 400;

  private static final int FIRST_POINTS = 100;
  private static final int POINTS_A_ROUND = 50;

  // On inputs and a target within [-1, 1].
  private static final double[] GAMMAS = {0.05, 0.25, 1.25};
  private static final double[] NOISES = {0.003, 0.02, 0.1};

  private final int seed;
  private final ToDoubleFunction<Approximator> validationError;
  private RangeScalings scalings = new RangeScalings(List.of());
  private @Nullable Fit best;

  SubsetGaussianProcess(int seed, ToDoubleFunction<Approximator> validationError) {
    this.seed = seed;
    this.validationError = validationError;
  }

  @Override
  public void buildClassifier(Instances data) throws Exception {
    scalings = RangeScalings.of(data);
    double bestError = Double.NaN;
    for (double gamma : GAMMAS) {
      for (double noise : NOISES) {
        Fit fit = grow(data, gamma, noise);
        double error = validationError.applyAsDouble(fit.process());
        if (!(error >= bestError)) {
          best = fit;
          bestError = error;
        }
      }
    }
  }

  private Fit grow(Instances data, double gamma, double noise) throws Exception {
    List<Instance> waiting = new ArrayList<>(data);
    Collections.shuffle(waiting, new Random(seed));
    Instances subset = new Instances(data, MAX_POINTS);
    for (int count = FIRST_POINTS; ; count = POINTS_A_ROUND) {
      List<Instance> taken = waiting.subList(0, Math.min(count, waiting.size()));
      taken.forEach(row -> subset.add(new DenseInstance(1, scalings.scaled(row))));
      taken.clear();
      Fit fit = new Fit(subset, gamma, noise, scalings);
      fit.buildClassifier(subset);
      if (waiting.isEmpty() || subset.size() >= MAX_POINTS) {
        return fit;
      }
      waiting = worstFirst(waiting, fit.process());
    }
  }

  private static List<Instance> worstFirst(List<Instance> rows, GaussianProcess process) {
    record Miss(Instance row, double size) {}
    ToDoubleFunction<double[]> fitted = process.newEvaluator();
    return rows.stream()
        .map(
            row ->
                new Miss(
                    row, Math.abs(fitted.applyAsDouble(row.toDoubleArray()) - row.classValue())))
        .sorted(Comparator.comparingDouble(Miss::size).reversed())
        .map(Miss::row)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  @Override
  public double classifyInstance(Instance instance) throws Exception {
    Instance scaled = new DenseInstance(1, scalings.scaled(instance));
    scaled.setDataset(instance.dataset());
    return scalings.target().fromNetwork(Objects.requireNonNull(best).classifyInstance(scaled));
  }

  @Override
  public GaussianProcess approximator() {
    return Objects.requireNonNull(best).process();
  }

  /** A subclass, since only that can read the weights. */
  private static final class Fit extends GaussianProcesses {
    private final double[][] points;
    private final double gamma;
    private final RangeScalings scalings;

    Fit(Instances subset, double gamma, double noise, RangeScalings scalings) {
      this.gamma = gamma;
      this.scalings = scalings;
      points =
          subset.stream()
              .map(row -> Arrays.copyOf(row.toDoubleArray(), subset.classIndex()))
              .toArray(double[][]::new);
      RBFKernel kernel = new RBFKernel();
      kernel.setGamma(gamma);
      setKernel(kernel);
      setNoise(noise);
      setFilterType(new SelectedTag(FILTER_NONE, TAGS_FILTER));
    }

    /** Weka fits the target less its mean, which goes into the output's offset. */
    GaussianProcess process() {
      double[] weights = new double[points.length];
      Arrays.setAll(weights, m_t::get);
      Scaling target = scalings.target();
      return new GaussianProcess(
          scalings.inputs(),
          gamma,
          points,
          weights,
          new Scaling(target.fromNetwork(m_avg_target), target.scale()));
    }
  }
}

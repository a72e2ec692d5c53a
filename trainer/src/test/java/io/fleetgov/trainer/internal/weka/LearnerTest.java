package io.fleetgov.trainer.internal.weka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.internal.Rms;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import weka.core.Instances;

class LearnerTest {
  @Property(tries = 24, seed = "1")
  void theCoresInferenceEqualsWekas(
      @ForAll Learner learner,
      @ForAll @IntRange(min = -1, max = 2) int constantInput,
      @ForAll int seed)
      throws Exception {
    List<Example> train = examples(seed, 200, constantInput);
    List<Integer> shape =
        learner.shapesAmong(List.of(seed % 2 == 0 ? List.of(4, 3) : List.of(4), List.of(4))).get(0);
    Regressor weka = learner.build(train, shape, seed, network -> rmse(network, train));
    ToDoubleFunction<double[]> core = weka.approximator().newEvaluator();

    // Unseen rows too, in which the input that was constant varies.
    for (List<Example> rows : List.of(train, examples(seed + 1L, 100, -1))) {
      Instances table = WekaData.toInstances(rows);
      for (int i = 0; i < rows.size(); i++) {
        assertThat(core.applyAsDouble(rows.get(i).features()))
            .isCloseTo(weka.classifyInstance(table.get(i)), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void itLearnsASmoothFunctionAndTheSameSeedGivesTheSameFit(Learner learner) {
    List<Example> validation = examples(2, 200, -1);
    IntFunction<Approximator> fit =
        seed ->
            learner.fit(
                examples(1, 600, -1), List.of(6), seed, network -> rmse(network, validation));
    List<Example> test = examples(3, 200, -1);

    double error = rmse(fit.apply(1), test);

    // The targets' own RMS is about 5.
    assertThat(error)
        .isLessThan(0.1)
        .isEqualTo(rmse(fit.apply(1), test))
        .isNotEqualTo(rmse(fit.apply(2), test));
  }

  @ParameterizedTest
  @EnumSource(names = "GAUSSIAN_PROCESS", mode = EnumSource.Mode.EXCLUDE)
  void anInputThatWasConstantHasNoEffect(Learner learner) {
    List<Example> train = examples(1, 200, 1);
    ToDoubleFunction<double[]> network =
        learner.fit(train, List.of(3), 1, fitted -> rmse(fitted, train)).newEvaluator();
    assertThat(network.applyAsDouble(new double[] {2e5, 9000, 0.01}))
        .isEqualTo(network.applyAsDouble(new double[] {2e5, 4000, 0.01}));
  }

  @ParameterizedTest
  @EnumSource(names = "GAUSSIAN_PROCESS", mode = EnumSource.Mode.EXCLUDE)
  void itKeepsTheWeightsThatValidatedBest(Learner learner) {
    List<Approximator> checked = new ArrayList<>();
    List<Example> train = examples(1, 200, -1);
    Approximator kept =
        learner.fit(
            train,
            List.of(4),
            1,
            network -> {
              checked.add(network);
              return Math.abs(checked.size() - 3);
            });
    assertThat(rmse(kept, train))
        .isEqualTo(rmse(checked.get(2), train))
        .isNotEqualTo(rmse(checked.get(3), train));
    assertThat(checked.size()).isLessThanOrEqualTo(15);
  }

  @Property(tries = 20, seed = "2")
  void backpropagationAgreesWithDifferencesThroughThreeLayers(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FlatNetwork network = new FlatNetwork(3, List.of(4, 3, 2));
    double[] weights = random.doubles(network.weightCount(), -1, 1).toArray();
    double[] inputs = random.doubles(3, -1, 1).toArray();
    double[] gradient = new double[weights.length];
    double output = network.output(weights, inputs);
    network.backpropagate(weights, gradient);

    for (int i = 0; i < weights.length; i++) {
      double[] nudged = weights.clone();
      nudged[i] += 1e-7;
      assertThat(gradient[i])
          .isCloseTo((network.output(nudged, inputs) - output) / 1e-7, within(1e-5));
    }
  }

  /** Inputs on the scales of a pressure, a speed and the integrator. */
  private static List<Example> examples(long seed, int count, int constantInput) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Example> examples = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      double[] u = random.doubles(3, -1, 1).toArray();
      if (constantInput >= 0) {
        u[constantInput] = 0.3;
      }
      double[] features = {2e5 + 8e4 * u[0], 8000 + 2500 * u[1], 0.02 * u[2]};
      examples.add(new Example(features, 6 * Math.sin(u[0] + u[1]) + 3 * u[2] * u[2]));
    }
    return examples;
  }

  private static double rmse(Approximator network, List<Example> examples) {
    ToDoubleFunction<double[]> evaluator = network.newEvaluator();
    Rms error = new Rms();
    examples.forEach(
        example -> error.add(evaluator.applyAsDouble(example.features()) - example.target()));
    return error.value();
  }
}

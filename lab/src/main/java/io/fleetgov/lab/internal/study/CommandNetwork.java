package io.fleetgov.lab.internal.study;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import io.fleetgov.trainer.internal.SimulatedData;
import io.fleetgov.trainer.internal.weka.Example;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A network whose output is the command itself, as in the paper, and not the step to it. */
final class CommandNetwork {
  /** So near 0, tanh is its own argument to nine digits. */
  private static final double TINY = 1e-5;

  private CommandNetwork() {}

  /**
   * One hidden layer, by Levenberg-Marquardt. A model for each seed, with its bounds not yet tuned.
   */
  static List<Model> fit(
      PlantSpec plant, SimulatedData data, int hiddenUnits, List<Integer> seeds) {
    int previous = plant.stateCount();
    List<Example> commands =
        data.trainingExamples().stream()
            .map(step -> new Example(step.features(), step.features()[previous] + step.target()))
            .toList();
    Function<Approximator, Model> asModel =
        fitted ->
            Model.of(lessInput((Network) fitted, previous), new double[plant.constraintCount()]);
    return seeds.parallelStream()
        .map(
            seed ->
                Learner.LEVENBERG_MARQUARDT.fit(
                    commands,
                    List.of(hiddenUnits),
                    seed,
                    fitted -> data.validationGapA(asModel.apply(fitted))))
        .map(asModel)
        .toList();
  }

  /** The same function less one of its inputs, which one more hidden unit carries to the output. */
  static Network lessInput(Network network, int input) {
    Layer hidden = network.layers().get(0);
    Layer output = network.layers().get(1);
    Scaling from = network.inputScalings().get(input);
    Scaling to = network.outputScaling();
    int units = hidden.unitCount();
    double[][] weights = new double[units + 1][];
    Arrays.setAll(
        weights, unit -> unit < units ? hidden.weights(unit) : new double[hidden.inputCount()]);
    weights[units][input] = TINY;
    double[] outputWeights = Arrays.copyOf(output.weights(0), units + 1);
    outputWeights[units] = -from.scale() / (TINY * to.scale());
    return new Network(
        network.inputScalings(),
        List.of(
            new Layer(weights, Arrays.copyOf(hidden.biases(), units + 1)),
            new Layer(new double[][] {outputWeights}, output.biases())),
        new Scaling(to.offset() - from.offset(), to.scale()));
  }
}

package io.fleetgov.core.internal;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.StateVariable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Models that have learned nothing, to show what a governor does with the worst. */
public final class RandomModels {
  private RandomModels() {}

  /** A small network whose steps are from a tenth of an ampere to far beyond the window. */
  public static Model withRandomWeights(PlantSpec plant, SplittableRandom random) {
    List<Scaling> inputs =
        Stream.concat(
                plant.states().stream().map(StateVariable::envelope),
                Stream.of(plant.window(), plant.window()))
            .map(range -> new Scaling(range.at(0.5), range.width() / 2))
            .toList();
    int units = random.nextInt(1, 9);
    Network network =
        new Network(
            inputs,
            List.of(layer(random, units, inputs.size()), layer(random, 1, units)),
            new Scaling(0, PaperScale.distance(Math.pow(10, random.nextDouble(-1, 3)), plant)));
    return Model.of(network, Model.baseline(plant).mbar());
  }

  /** The same with bounds of either sign, from mild to absurd. */
  public static Model withRandomWeightsAndBounds(PlantSpec plant, SplittableRandom random) {
    return withRandomWeights(plant, random)
        .withMbar(
            plant.constraints().stream()
                .mapToDouble(
                    each ->
                        each.mbarStep()
                            * random.nextDouble(-1, 1)
                            * Math.pow(10, random.nextDouble(0, 6)))
                .toArray());
  }

  private static Layer layer(SplittableRandom random, int units, int inputs) {
    double[][] weights = new double[units][];
    Arrays.setAll(weights, unit -> random.doubles(inputs, -3, 3).toArray());
    return new Layer(weights, random.doubles(units, -1, 1).toArray());
  }
}

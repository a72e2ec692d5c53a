package io.fleetgov.lab.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Network;
import io.fleetgov.core.Scaling;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CommandNetworkTest {
  @Property(tries = 30, seed = "40")
  void theStepIsTheCommandLessThePreviousOne(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Layer hidden =
        new Layer(new double[][] {random.doubles(2, -2, 2).toArray()}, new double[] {0.3});
    Network commands =
        new Network(
            List.of(new Scaling(0, 1), new Scaling(200, 20)),
            List.of(hidden, new Layer(new double[][] {{1.5}}, new double[] {-0.2})),
            new Scaling(205, 18));
    double[] inputs = {random.nextDouble(), random.nextDouble(100, 320)};

    assertThat(CommandNetwork.lessInput(commands, 1).newEvaluator().applyAsDouble(inputs))
        .isCloseTo(commands.newEvaluator().applyAsDouble(inputs) - inputs[1], within(1e-6));
  }
}

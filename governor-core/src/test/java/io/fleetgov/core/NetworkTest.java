package io.fleetgov.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.Tanh;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class NetworkTest {
  private static final Scaling NONE = new Scaling(0, 1);

  @Test
  void itScalesAppliesTanhAndScalesBack() {
    Network network =
        new Network(
            List.of(new Scaling(10, 2), NONE),
            List.of(
                new Layer(new double[][] {{0.5, -1}, {2, 0}}, new double[] {0.1, -3}),
                new Layer(new double[][] {{3, -2}}, new double[] {0.25})),
            new Scaling(100, 4));
    assertThat(network.newEvaluator().applyAsDouble(new double[] {14, 0.3}))
        .isCloseTo(100 + 4 * (3 * Math.tanh(0.8) - 2 * Math.tanh(1) + 0.25), within(1e-13));
  }

  @Property(seed = "7")
  void theActivationIsTanh(
      @ForAll @DoubleRange(min = -1e6, max = 1e6) double x, @ForAll @IntRange(max = 7) int shift) {
    double sum = x / Math.pow(10, shift);
    assertThat(Tanh.of(sum)).isCloseTo(Math.tanh(sum), within(1e-15));
  }

  @Test
  void misShapedPartsAreRefused() {
    Layer twoInputs = new Layer(new double[1][2], new double[1]);
    assertThatThrownBy(() -> new Network(List.of(NONE), List.of(twoInputs), NONE))
        .hasMessageContaining("takes 2 inputs");
    assertThatThrownBy(() -> new Network(List.of(NONE), List.of(), NONE))
        .hasMessageContaining("one unit");
    assertThatThrownBy(() -> new Layer(new double[][] {{1}, {1, 2}}, new double[2]))
        .hasMessageContaining("rows of 1 and of 2");
    assertThatThrownBy(() -> new Layer(new double[][] {{Double.NaN}}, new double[1]))
        .hasMessageContaining("finite");
    assertThatThrownBy(() -> new Scaling(1, 0)).hasMessageContaining("other than 0");
  }
}

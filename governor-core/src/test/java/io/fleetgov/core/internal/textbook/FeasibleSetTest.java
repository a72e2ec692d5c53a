package io.fleetgov.core.internal.textbook;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FeasibleSetTest {
  @Property(tries = 500, seed = "3")
  void theLargestSolutionMatchesAGridSearch(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = new double[random.nextInt(1, 7)][];
    FeasibleSet set = new FeasibleSet(rows.length);
    set.reset(-3, 3);
    for (int i = 0; i < rows.length; i++) {
      double a = random.nextInt(4) == 0 ? 0 : random.nextDouble(-2, 1);
      rows[i] = new double[] {a, random.nextDouble(-3, 3), random.nextDouble(-3, 1)};
      set.require(rows[i][0], rows[i][1], rows[i][2]);
    }
    DoubleUnaryOperator worst =
        u -> Arrays.stream(rows).mapToDouble(r -> (r[0] * u + r[1]) * u + r[2]).max().orElseThrow();
    OptionalDouble onGrid =
        IntStream.rangeClosed(-3000, 3000)
            .mapToDouble(k -> k / 1000.0)
            .filter(u -> worst.applyAsDouble(u) <= 0)
            .max();

    double largest = set.largest();

    onGrid.ifPresent(u -> assertThat(largest).isGreaterThanOrEqualTo(u - 1e-12));
    if (!Double.isNaN(largest)) {
      assertThat(largest).isBetween(-3.0, 3.0);
      assertThat(worst.applyAsDouble(largest)).isLessThan(1e-12);
    }
  }

  @Test
  void aConcaveRowLeavesSolutionsBeyondItsHole() {
    FeasibleSet set = new FeasibleSet(1);
    set.reset(0, 5);
    set.require(-1, 2, 3); // Excludes (-1, 3), and with it kappa = 0.
    assertThat(set.largest()).isEqualTo(5);
    set.require(0, 1, -2);
    assertThat(set.largest()).isNaN();
  }
}

package io.fleetgov.core.internal.textbook;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Model;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MnnSolverTest {
  @Property(tries = 60, seed = "38")
  void fromRestBisectionEndsWithinOneStepBelowTheExactSolution(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 20) int steps) {
    SplittableRandom random = new SplittableRandom(seed);
    double previousA = random.nextDouble(130, 300);
    double demandA = random.nextDouble(125, 300);
    Model exact = Model.baseline(SPEC).withMbar(1e-5, 20, 0);
    ToDoubleFunction<Model> kappa =
        model ->
            (Fixtures.decide(
                            new MnnGovernor(PLANT, model),
                            PLANT.equilibrium(previousA),
                            previousA,
                            demandA)
                        .command()[0]
                    - previousA)
                / (demandA - previousA);

    double found = kappa.applyAsDouble(exact.withBisectionSteps(steps));

    assertThat(kappa.applyAsDouble(exact) - found).isBetween(-1e-12, Math.scalb(1.0, 1 - steps));
    assertThat(Math.scalb(found, steps - 1))
        .isCloseTo(Math.rint(Math.scalb(found, steps - 1)), within(1e-6));
  }

  @Test
  void rbarTightensARowByAConstant() {
    // From rest the ratio is 2 * 150 / v, whose slope at 150 A is -2 / 150.
    double commandA =
        Fixtures.decide(
                new MnnGovernor(PLANT, Model.baseline(SPEC).withRbar(0.04, 0, 0)),
                PLANT.equilibrium(150),
                150,
                250)
            .command()[0];
    assertThat(commandA).isCloseTo(150 + (0.1 - 0.04) * 150 / 2, within(1e-4));
  }
}

package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Theorem 1 of the paper: under a constant demand, the command is monotone and converges. */
class ConvergenceTest {
  private static List<Governor> safe(Plant plant, Model model, double... rbar) {
    Model baseline = Model.baseline(plant.spec());
    return List.of(
        Governors.prg(plant),
        Governors.mnn(plant, baseline),
        Governors.mnn(plant, baseline.withBisectionSteps(15)),
        Governors.mnn(plant, baseline.withRbar(rbar)),
        Governors.guarded(plant, baseline),
        Governors.guarded(plant, model));
  }

  @Property(tries = 6, seed = "32")
  void onTheAirPathItReachesTheDemand(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double fromA = random.nextDouble(125, 300);
    double toA = random.nextDouble(125, 300);
    for (Governor governor : safe(PLANT, Fixtures.randomModel(random), 0.002, 500, 0)) {
      assertThat(lastCommand(PLANT, governor, fromA, toA, 12)).isEqualTo(toA);
    }
  }

  @Test
  void pastTheSteadyMarginItConvergesOnTheNearestAdmissibleCommand() {
    Plant spring = new Spring(4, 0, 0.02);
    for (Governor governor :
        safe(spring, Model.baseline(spring.spec()).withMbar(3, 3), 0.001, 0.001)) {
      assertThat(lastCommand(spring, governor, -1, 1.2, 5)).isCloseTo(1.08, within(1e-4));
    }
  }

  private static double lastCommand(
      Plant plant, Governor governor, double from, double to, double durationS) {
    ClosedLoop loop =
        new ClosedLoop(
            plant, governor, Profiles.ofLevels(plant.spec().stepS(), from, to), durationS);
    double last = from;
    while (loop.advance()) {
      assertThat(loop.command()).isBetween(Math.min(last, to), Math.max(last, to));
      last = loop.command();
    }
    return last;
  }
}

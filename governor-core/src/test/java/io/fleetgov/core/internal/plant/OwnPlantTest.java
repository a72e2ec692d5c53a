package io.fleetgov.core.internal.plant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Spring;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OwnPlantTest {
  private static final Plant HARDENING = new Spring(4, 9, 0.02);

  @Property(tries = 30, seed = "33")
  void automaticSlopesAgreeWithDifferences(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] state = random.doubles(2, -1, 1).toArray();
    double command = random.nextDouble(-1, 1);
    List<Linearisation> predictions =
        Stream.of(command, command - 1e-5, command + 1e-5)
            .map(
                each -> {
                  Linearisation prediction = new Linearisation(HARDENING.spec());
                  new Predictor(HARDENING).linearise(state, each, prediction);
                  return prediction;
                })
            .toList();

    for (int step = 0; step <= 150; step++) {
      for (int i = 0; i < 2; i++) {
        double difference =
            (predictions.get(2).values[step][i] - predictions.get(1).values[step][i]) / 2e-5;
        assertThat(predictions.get(0).slopes[step][i]).isCloseTo(difference, within(1e-6));
      }
    }
  }

  @Property(tries = 30, seed = "34")
  void aSteadyStateIsFoundAnywhereInTheEnvelope(@ForAll long seed) {
    double command = new SplittableRandom(seed).nextDouble(-2, 2);
    double[] rates = new double[2];
    HARDENING.newDynamics().rates(HARDENING.equilibrium(command), command, rates);
    assertThat(rates).containsExactly(new double[2], within(1e-11));
  }

  @Test
  void theSteadyRangeNeverSpansAForbiddenBand() {
    assertThat(SteadyRange.where(new Interval(0, 200), command -> command < 50 || command > 60))
        .contains(new Interval(61, 200));
  }

  @Test
  void anUnstableOrStiffPlantIsRefused() {
    PlantCheck.requireGovernable(HARDENING);
    assertThatThrownBy(() -> PlantCheck.requireGovernable(new Spring(-1, 0, 0.02)))
        .hasMessageContainingAll("not stable", "0.500 /s");
    assertThatThrownBy(() -> PlantCheck.requireGovernable(new Spring(200, 0, 0.02)))
        .hasMessageContainingAll("too stiff", "199.9 /s", "0.012 s");
  }
}

package io.fleetgov.core.internal.textbook;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Fixtures;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PredictorTest {
  private final Predictor predictor = new Predictor(PLANT);

  @Property(tries = 40, seed = "1")
  void sensitivitiesMatchCentralDifferences(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double nearA = random.nextDouble(135, 290);
    double[] state = Fixtures.randomState(random, nearA);
    double commandA = nearA + random.nextDouble(-10, 10);
    double stepA = 1e-3;
    Linearisation at = predict(state, commandA);
    Linearisation below = predict(state, commandA - stepA);
    Linearisation above = predict(state, commandA + stepA);
    for (int step = 0; step <= SPEC.horizonSteps(); step += 5) {
      for (int i = 0; i < 3; i++) {
        double difference = (above.values[step][i] - below.values[step][i]) / (2 * stepA);
        // The slopes reach 1e4 tolerances an ampere, so this asks for six digits.
        assertThat(at.slopes[step][i])
            .isCloseTo(difference, within(SPEC.constraints().get(i).tolerance() / 100));
      }
    }
  }

  @Property(tries = 200, seed = "2")
  void bothKindsOfPredictionAgreeOnAdmissibility(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double nearA = random.nextDouble(125, 300);
    double[] state = Fixtures.randomState(random, nearA);
    double commandA = nearA + random.nextDouble(-25, 25);
    assertThat(predict(state, commandA).admissible)
        .isEqualTo(predictor.isAdmissible(state, commandA));
  }

  @Test
  void theSteadyMarginHoldsFromJustOver123Amperes() {
    assertThat(predictor.keepsSteadyMargin(123.1)).isFalse();
    assertThat(predictor.keepsSteadyMargin(123.3)).isTrue();
    assertThat(predictor.isAdmissible(PLANT.equilibrium(120), 120)).isFalse();
  }

  @Test
  void aPredictionThatDivergesIsInadmissible() {
    double[] stopped = {200e3, 0, 215e3, 0};
    assertThat(predictor.isAdmissible(stopped, 190)).isFalse();
    assertThat(predict(stopped, 190).peaks).containsOnly(Double.POSITIVE_INFINITY);
  }

  private Linearisation predict(double[] state, double commandA) {
    Linearisation result = new Linearisation(SPEC);
    predictor.linearise(state, commandA, result);
    return result;
  }
}

package io.fleetgov.trainer.internal.ecu;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingSurveyTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWiderSearchWithAnotherSeedStaysWellWithinTheMargins(boolean robust) {
    EcuPlant plant = new EcuPlant(new StateEstimation(new AirPathPlant(), robust));
    int predictions = Boolean.getBoolean("fleetgov.ecu.long") ? 100_000 : 6_000;
    double[] errors =
        new RoundingSurvey(plant.estimation(), plant.floats(), 2).largestErrors(predictions);
    System.out.printf(
        "ECU rounding: %s within %s%n",
        Arrays.toString(errors), Arrays.toString(plant.roundingMargins()));

    for (int i = 0; i < errors.length; i++) {
      assertThat(errors[i] / plant.roundingMargins()[i]).isBetween(0.1, 0.6);
    }
  }
}

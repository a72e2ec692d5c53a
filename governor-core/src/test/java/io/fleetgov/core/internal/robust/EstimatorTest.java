package io.fleetgov.core.internal.robust;

import static io.fleetgov.core.Fixtures.PLANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorTest {
  private static final DemandProfile STEPS = Profiles.ofLevels(2, 170, 200, 185, 215);

  private static SimulatedPlant noisy(Plant plant) {
    return new SimulatedPlant(plant, new Scenario(STEPS, null, null, 3L));
  }

  private static void drive(SimulatedPlant plant, Estimator estimator, int steps) {
    for (int step = 0; step < steps; step++) {
      estimator.update(plant.timeS(), plant.measured(), plant.previous());
      plant.apply(plant.demand());
    }
  }

  @Test
  void itTakesMostOfTheNoiseOffThePressureDrop() {
    SimulatedPlant measured = noisy(PLANT);
    SimulatedPlant exact = new SimulatedPlant(PLANT, Scenario.ideal(STEPS));
    Estimator estimator = new Estimator(PLANT);
    Rms error = new Rms();
    for (int step = 0; step < 800; step++) {
      drive(measured, estimator, 1);
      error.add(
          estimator.memory().estimate().get(2)
              - estimator.memory().estimate().get(0)
              - (exact.measured()[2] - exact.measured()[0]));
      exact.apply(exact.demand());
    }
    // As measured it is 707 Pa.
    assertThat(error.value()).isLessThan(120);
  }

  @Test
  void theBiasFindsAnOffsetInTheCathodesRate() {
    // mu3 is 144,181 Pa/s, and proportional to the saturation pressure.
    SimulatedPlant wetter =
        noisy(new AirPathPlant(Map.of("saturation_pressure_pa", 1.2 * 47_066.5)));
    Estimator estimator = new Estimator(PLANT);
    drive(wetter, estimator, 800);
    assertThat(estimator.bias()).isCloseTo(0.2 * 144_181, withinPercentage(10));
  }

  @Test
  void onItsOwnPlantWithExactSensorsItHasNoBiasAndNoError() {
    Estimator estimator = new Estimator(PLANT);
    drive(new SimulatedPlant(PLANT, Scenario.ideal(STEPS)), estimator, 405);
    assertThat(
            List.of(estimator.bias(), estimator.predictionError(0), estimator.predictionError(1)))
        .containsOnly(0.0);
  }

  @Property(tries = 10, seed = "36")
  void aRestoredOneGoesOnToTheBit(@ForAll @IntRange(min = 1, max = 120) int steps) {
    Estimator whole = new Estimator(PLANT);
    drive(noisy(PLANT), whole, 150);
    SimulatedPlant plant = noisy(PLANT);
    Estimator first = new Estimator(PLANT);
    Estimator second = new Estimator(PLANT);

    drive(plant, first, steps);
    second.restore(first.memory());
    drive(plant, second, 150 - steps);

    assertThat(second.memory()).isEqualTo(whole.memory());
    assertThat(second.predictionError(1)).isEqualTo(whole.predictionError(1)).isNotZero();
  }

  @ParameterizedTest
  @CsvSource({"1.02, 1", "0.99, 1", "0, 1", "1.003, 101", "1.01, 101"})
  void aGapOfMoreThanOneSampleStartsItAnew(double timeS, long samples) {
    SimulatedPlant plant = noisy(PLANT);
    Estimator estimator = new Estimator(PLANT);
    drive(plant, estimator, 100);

    estimator.update(timeS, plant.measured(), plant.previous());

    boolean restarted = samples == 1;
    assertThat(estimator.memory().samples()).isEqualTo(samples);
    assertThat(estimator.memory().estimate().get(0) == plant.measured()[0]).isEqualTo(restarted);
    assertThat(Double.isNaN(estimator.predictionError(0))).isEqualTo(restarted);
  }

  @ParameterizedTest
  @CsvSource({"NaN, 170", "1, 20", "1, NaN"})
  void aBadSampleIsPassedOnAsMeasuredAndLeavesNoTrace(double timeS, double previousA) {
    SimulatedPlant plant = noisy(PLANT);
    Estimator estimator = new Estimator(PLANT);
    drive(plant, estimator, 100);
    Estimator.Memory before = estimator.memory();
    SampleBatch sample = new SampleBatch(new RobustPlant(PLANT).spec(), 1);

    estimator.observe(timeS, plant.measured(), previousA, 170, sample, 0);

    assertThat(sample.state(0)).containsExactly(plant.measured()[0]);
    assertThat(estimator.memory()).isEqualTo(before);
    assertThat(estimator.predictionError(0)).isNaN();
  }
}

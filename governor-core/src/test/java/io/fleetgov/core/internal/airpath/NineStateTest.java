package io.fleetgov.core.internal.airpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.Profiles;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against an independent implementation, whose tables have six digits. */
class NineStateTest {
  private static final AirPathPlant AIR_PATH = new AirPathPlant();
  private static final double AMBIENT_PA = 101_325;

  /** Five digits, in per cent. */
  private static final double AGREEMENT = 2e-3;

  private static Climate climate(double disturbed) {
    return Climate.nominal(AIR_PATH).disturbed(disturbed, disturbed);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theRatesAgree(int disturbed) throws IOException {
    List<double[]> rows = Fixtures.vectors("nine-state-rates.csv");
    double[] rates = new double[NineState.SIZE];
    new NineState(AirPathParameters.defaults(), climate(disturbed))
        .rates(rows.stream().mapToDouble(row -> row[0]).toArray(), 200, rates);

    for (int i = 0; i < rates.length; i++) {
      assertThat(rates[i])
          .as("state " + i)
          .isCloseTo(rows.get(i)[1 + disturbed], withinPercentage(AGREEMENT));
    }
  }

  @Test
  void theSteadyStatesAgree() throws IOException {
    int[] tabulated =
        IntStream.range(0, NineState.SIZE).filter(i -> i != NineState.CATHODE_WATER).toArray();
    List<double[]> rows = Fixtures.vectors("nine-state-equilibria.csv");
    assertThat(rows).hasSize(15);
    for (double[] row : rows) {
      NineStateProcess plant = new NineStateProcess(AIR_PATH, climate(row[0]), row[1]);
      for (int column = 0; column < tabulated.length; column++) {
        assertThat(plant.state[tabulated[column]])
            .isCloseTo(row[2 + column], withinPercentage(AGREEMENT));
      }
      assertOutputs(plant, row[1], row[11], row[12], row[13]);
    }
  }

  @Test
  void theStepResponsesAgree() throws IOException {
    List<double[]> rows = Fixtures.vectors("nine-state-steps.csv");
    assertThat(rows).hasSize(14);
    for (double[] row : rows) {
      NineStateProcess plant = new NineStateProcess(AIR_PATH, climate(row[0]), row[1]);
      IntStream.range(0, (int) Math.round(100 * row[3])).forEach(step -> plant.hold(row[2]));
      double[] state = new double[4];
      plant.copyState(state);
      for (int i = 1; i < 4; i++) {
        assertThat(state[i]).isCloseTo(row[4 + i], withinPercentage(AGREEMENT));
      }
      assertOutputs(plant, row[2], row[4], row[8], row[9]);
    }
  }

  @Test
  void theWindowStartsClearOfSurge() {
    assertThat(NineStateProcess.window(AIR_PATH, climate(0))).isEqualTo(new Interval(130, 300));
    assertThat(NineStateProcess.window(AIR_PATH, climate(1))).isEqualTo(new Interval(140, 300));
    // At 300 A so hot a stack needs more than the compressor has.
    assertThat(NineStateProcess.window(AIR_PATH, new Climate(366, 0.5)).max()).isLessThan(300);
  }

  @Test
  void theSensorsHaveThePapersNoiseAndTheIntegratorHasNone() {
    SimulatedPlant plant =
        new SimulatedPlant(
            AIR_PATH, new Scenario(Profiles.ofLevels(50, 191), null, climate(0), 7L));
    double[] truth = new double[4];
    new NineStateProcess(AIR_PATH, climate(0), 191).copyState(truth);
    List<Rms> errors = Stream.generate(Rms::new).limit(4).toList();
    for (int step = 0; step < 5_000; step++) {
      IntStream.range(0, 4).forEach(i -> errors.get(i).add(plant.measured()[i] - truth[i]));
      plant.apply(191);
    }

    assertThat(errors.get(0).value()).isCloseTo(500, withinPercentage(4));
    assertThat(errors.get(1).value()).isCloseTo(5, withinPercentage(4));
    assertThat(errors.get(2).value()).isCloseTo(500, withinPercentage(4));
    assertThat(errors.get(3).value()).isLessThan(1e-10);
  }

  private static void assertOutputs(
      NineStateProcess plant,
      double currentA,
      double cathodePa,
      double oxygenRatio,
      double surgeRoom) {
    double[] state = new double[4];
    double[] values = new double[3];
    plant.copyState(state);
    plant.constraints(currentA, values);
    assertThat(state[0]).isCloseTo(cathodePa, withinPercentage(AGREEMENT));
    assertThat(1.9 - values[0]).isCloseTo(oxygenRatio, withinPercentage(AGREEMENT));
    assertThat(-values[1] / AMBIENT_PA).isCloseTo(surgeRoom, within(2e-5));
  }
}

package io.fleetgov.core.internal.airpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.RobustPlant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Air paths that idle, have another wheel, or drop the paper's simplifications. */
class OtherStacksTest {
  private static final Plant REAL =
      new AirPathPlant(
          Map.of(
              "window_min_a", 5.0,
              "min_air_flow_kg_s", 0.044,
              "choked_pressure_ratio", 2.0,
              "manifold_polytropic_index", 1.4));

  @Property(tries = 50, seed = "19")
  void itRestsAtItsEquilibriumAndItsSlopesAreThoseOfItsRates(
      @ForAll @DoubleRange(min = 5, max = 300) double currentA, @ForAll long seed) {
    Dynamics dynamics = REAL.newDynamics();
    double[] rest = REAL.equilibrium(currentA);
    double[] rates = new double[4];
    dynamics.rates(rest, currentA, rates);
    assertThat(rates).containsExactly(new double[4], within(1e-5));

    Random random = new Random(seed);
    double[] along = Arrays.stream(rest).map(x -> 0.01 * x * random.nextGaussian()).toArray();
    double[] slopes = new double[4];
    dynamics.sensitivityRates(rest, along, currentA, slopes);
    double nudge = 1e-5;
    double[] there = new double[4];
    dynamics.rates(
        IntStream.range(0, 4).mapToDouble(i -> rest[i] + nudge * along[i]).toArray(),
        currentA + nudge,
        there);
    for (int i = 0; i < 4; i++) {
      assertThat((there[i] - rates[i]) / nudge)
          .isCloseTo(slopes[i], within(1e-3 * Math.abs(slopes[i]) + 1e-2 * (i == 3 ? 1e-6 : 1)));
    }
  }

  @Test
  void itIsGovernedFromIdleToFullLoadOnTheFastPath() {
    DemandProfile steps = Profiles.ofLevels(7, 5, 300, 5);
    ClosedLoop loop =
        new ClosedLoop(REAL, Governors.bounded(REAL, Model.baseline(REAL.spec())), steps);
    List<Double> commandsA = new ArrayList<>();
    RunSummary run = new RunSummary(loop, each -> commandsA.add(each.command()));

    assertThat(new RunSummary(REAL, Governors.none(REAL), steps).violations()).isPositive();
    assertThat(run.violations()).isZero();
    assertThat(commandsA).contains(300.0).endsWith(5.0);
    assertThat(FastGovernors.hasKernel(REAL)).isEqualTo(Hardware.HAS_FMA);
  }

  @Test
  void aRiseFromIdleTakesTheAirThatIsThereAtOnce() {
    ClosedLoop loop =
        new ClosedLoop(
            REAL, FastGovernors.boundedByReach(REAL, 2), Profiles.ofLevels(0.01, 5, 300));
    loop.advance();
    loop.advance();
    // 0.044 kg/s is the flow of 161 A.
    assertThat(loop.command()).isBetween(150.0, 175.0);
  }

  @Test
  void aHotStackKeepsItsEarlyEndThoughItsMapGivesOutAtTheEnvelopesEdge() {
    Plant hot =
        new AirPathPlant(
            Map.of(
                "saturation_pressure_pa", 43_436.0,
                "throttle_area_m2", 0.001854,
                "cathode_volume_m3", 0.01227,
                "choked_pressure_ratio", 2.036,
                "manifold_polytropic_index", 1.4));
    assertThat(FastGovernors.hasEarlyEnd(new RobustPlant(hot))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "5, 300, less than the ambient pressure",
    "5, 100, less than the ambient pressure",
    "125, 500, map does not reach",
    "70, 110, no admissible steady state"
  })
  void eachPieceOfAdviceGivesAPlantThatRestsAcrossItsWindow(
      double minA, double maxA, String cause) {
    Map<String, Double> window = Map.of("window_min_a", minA, "window_max_a", maxA);
    assertThatThrownBy(() -> new AirPathPlant(window))
        .hasMessageContaining(cause)
        .satisfies(
            refusal ->
                assertThat(
                        Pattern.compile("(\\w+_\\w+) to (?:at least )?([\\d.]+)")
                            .matcher(refusal.getMessage())
                            .results())
                    .isNotEmpty()
                    .allSatisfy(
                        advice -> {
                          Map<String, Double> followed = new HashMap<>(window);
                          followed.put(advice.group(1), Double.valueOf(advice.group(2)));
                          Plant plant = new AirPathPlant(followed);
                          assertThat(SteadyRange.of(plant)).contains(plant.spec().window());
                        }));
  }
}

package io.fleetgov.core.internal.modes;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Spring;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EarlyEndTest {
  static Stream<Named<Plant>> surveyed() {
    return Stream.of(
        Named.of("robust", new RobustPlant(PLANT)),
        Named.of("another manifold", new AirPathPlant(Map.of("manifold_volume_m3", 0.06))),
        Named.of("a spring that rings", new Spring(1, 0, 0.02)),
        Named.of("a spring that hardens", new Spring(4, 3, 0.02)));
  }

  @ParameterizedTest
  @MethodSource("surveyed")
  void aSurveyedAllowanceHoldsOnProbesThatTheSurveyDidNotSee(Plant governed) {
    EarlyEnd test = EarlyEnd.of(governed).orElseThrow();
    BiasedPlant plant =
        governed instanceof RobustPlant
            ? new BiasedPlant(PLANT, 0)
            : new BiasedPlant(governed, BiasedPlant.NONE);
    List<Modes> cells = test.table.all();
    RestBound bound = test.newBound();
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < 1_500; i++) {
      Probe probe = Probe.draw(test.table, cells.get(random.nextInt(cells.size())), random);
      assertThat(AllowanceSurvey.excess(plant, bound, probe)).isNegative();
    }
  }

  @Test
  void theRobustPlantsAllowanceHoldsAtTheCornersOfEveryCell() {
    EarlyEnd test = EarlyEnd.of(new RobustPlant(PLANT)).orElseThrow();
    BiasedPlant plant = new BiasedPlant(PLANT, 0);
    RestBound bound = test.newBound();

    assertThat(
            test.table.all().stream()
                .flatMap(cell -> Probe.corners(test.table, cell).stream())
                .mapToDouble(probe -> AllowanceSurvey.excess(plant, bound, probe))
                .max()
                .orElseThrow())
        .isNegative();
  }

  @Test
  void aPlantThatDoesNotBearTheTestOutRunsOnTheTextbookGovernors() {
    Plant plant = Fixtures.withALimitBetweenItsModes();
    assertThat(EarlyEnd.of(plant)).isEmpty();
    assertThat(Governors.prg(plant)).isInstanceOf(PrgGovernor.class);
  }

  @Test
  void aPlantThatBorrowsTheAirPathsEquationsDoesNotBorrowItsProof() {
    PlantSpec coarser = new AirPathPlant(Map.of("step_s", 0.02)).spec();
    Plant borrower =
        new Plant() {
          @Override
          public PlantSpec spec() {
            return coarser;
          }

          @Override
          public Dynamics newDynamics() {
            return PLANT.newDynamics();
          }

          @Override
          public double[] equilibrium(double command) {
            return PLANT.equilibrium(command);
          }
        };

    assertThat(PlantTraits.hasProvedEarlyEnd(PLANT)).isTrue();
    assertThat(PlantTraits.hasProvedEarlyEnd(borrower)).isFalse();
    assertThat(EarlyEnd.of(borrower)).isNotEqualTo(EarlyEnd.of(PLANT));
  }

  @Test
  void theDefaultPlantsModesAreThoseOfTheIndependentImplementation() {
    Modes modes = Modes.at(new BiasedPlant(PLANT, BiasedPlant.NONE), 191, 0).orElseThrow();
    double[] ratesPerS =
        Stream.of(modes.stepFactors)
            .mapToDouble(factor -> Math.log(factor.getReal()) / SPEC.stepS())
            .sorted()
            .toArray();
    double[] expected = {-62, -18, -2.9, -0.17};
    for (int i = 0; i < expected.length; i++) {
      // They are known to two digits.
      assertThat(ratesPerS[i] / expected[i]).isCloseTo(1, within(0.03));
    }
  }

  @Test
  void outsideItsRegionItSaysNothing() {
    RestBound bound = EarlyEnd.of(PLANT).orElseThrow().newBound();
    double[] rest = PLANT.equilibrium(200);
    assertThat(bound.find(rest, 200)).isTrue();
    assertThat(
            DoubleStream.of(260, 110, 321, Double.NaN)
                .filter(commandA -> bound.find(rest, commandA)))
        .isEmpty();
    rest[3] = Double.NaN;
    assertThat(bound.find(rest, 200)).isFalse();
  }

  @Test
  void aRobustPlantsMarginsRaiseItsBounds() {
    RestBound bound = EarlyEnd.of(new RobustPlant(PLANT)).orElseThrow().newBound();
    double[] state = Arrays.copyOf(PLANT.equilibrium(200), 8);
    assertThat(bound.find(state, 200)).isTrue();
    double surgePa = bound.of(1);
    state[6] = 2_000;
    assertThat(bound.find(state, 200)).isTrue();
    assertThat(bound.of(1)).isCloseTo(surgePa + 2_000, within(1e-6));
  }

  @Test
  void inDrivingAnAdmissibleCommandsPredictionEndsWithinTheBoundedGovernorsLength() {
    RestBound bound = EarlyEnd.of(PLANT).orElseThrow().newBound();
    BiasedPlant plant = new BiasedPlant(PLANT, BiasedPlant.NONE);
    double[] state = new double[4];
    for (Driving kind : Driving.values()) {
      ClosedLoop loop =
          new ClosedLoop(
              PLANT,
              Governors.prg(PLANT),
              kind.generate(3, 60, LoadFollowing.DEFAULT, SPEC.window()));
      while (loop.advance()) {
        loop.sample().copyState(0, state);
        int steps = 0;
        for (;
            steps <= 64
                && !(bound.find(state, loop.command())
                    && IntStream.range(0, 3).allMatch(i -> bound.of(i) <= 0));
            steps++) {
          plant.step(state, loop.command(), 0);
        }
        assertThat(steps).isLessThanOrEqualTo(64);
      }
    }
  }
}

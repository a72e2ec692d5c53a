package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SupervisorTest {
  private static final double STEP_A = 1;

  private static Supervisor.Builder builder(boolean robust) {
    return robust ? Supervisor.builder(PLANT).robust() : Supervisor.builder(PLANT);
  }

  /** The commands for a state that stays as it is, with each command as the next previous one. */
  private static double[] commands(
      Supervisor supervisor, double[] state, double previousA, double demandA, int samples) {
    double[] commandsA = new double[samples];
    for (int i = 0; i < samples; i++) {
      commandsA[i] =
          supervisor.decide(0.01 * i, state, i == 0 ? previousA : commandsA[i - 1], demandA);
    }
    return commandsA;
  }

  private static double[] restingBut(double currentA, int variable, double factor) {
    double[] state = PLANT.equilibrium(currentA);
    state[variable] *= factor;
    return state;
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0, NaN, NOT_FINITE, p_ca_pa", "true, 0, NaN, NOT_FINITE, p_ca_pa",
    "false, 1, 0, OUTSIDE_ENVELOPE, omega_cp_rad_s", "true, 1, 0, OUTSIDE_ENVELOPE, omega_cp_rad_s",
    "false, 1, 0.85, VIOLATING, surge_pa"
  })
  void aFaultyPlantFollowsALowerDemandAtTheRampAndNeverAHigherOne(
      boolean robust, int variable, double factor, Health health, String cause) {
    double[] state = restingBut(200, variable, factor);
    Supervisor supervisor = builder(robust).build();

    double[] commandsA = commands(supervisor, state, 200, 0, 100);

    assertThat(commandsA)
        .containsExactly(
            IntStream.range(0, 100).mapToDouble(i -> Math.max(125, 199 - i)).toArray());
    assertThat(supervisor.health()).isEqualTo(health);
    assertThat(commands(supervisor, state, 200, 300, 1)).containsOnly(200);
    assertThat(supervisor.cause()).isEqualTo(cause);
  }

  /** The compressor of the simulated plant is held at 85 % of the speed that it had. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlowCompressorIsRelievedOfItsCurrent(boolean robust) {
    Supervisor supervisor = builder(robust).build();
    RungeKutta plant = new RungeKutta(SPEC, PLANT.newDynamics());
    double[] state = PLANT.equilibrium(200);
    double slowRadS = 0.85 * state[1];
    double commandA = 200;

    for (int step = 0; step < 200; step++) {
      state[1] = step < 100 ? state[1] : slowRadS;
      commandA = supervisor.decide(0.01 * step, state, commandA, step < 100 ? 200 : 125);
      plant.step(state, commandA);
    }

    double[] relieved = new double[3];
    double[] unrelieved = new double[3];
    PLANT.newDynamics().constraints(state, commandA, relieved);
    PLANT.newDynamics().constraints(state, 200, unrelieved);
    assertThat(unrelieved[0]).isPositive();
    assertThat(relieved[0]).as("starvation").isNegative();
    double[] onFrozenSensorsA =
        commands(builder(robust).build(), restingBut(200, 1, 0.85), 200, 125, 100);
    assertThat(onFrozenSensorsA[99]).isEqualTo(125);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDemandBelowTheWindowIsReportedAndNeverRaisesTheCommand(boolean robust) {
    assertThat(commands(builder(robust).build(), PLANT.equilibrium(110), 110, 0, 50))
        .containsOnly(110);
    for (double currentA : new double[] {110, 125}) {
      Supervisor supervisor = builder(robust).build();

      assertThat(commands(supervisor, PLANT.equilibrium(125), currentA, 0, 1))
          .containsOnly(currentA);
      assertThat(supervisor.health()).isEqualTo(Health.DEMAND_BELOW_WINDOW);
      assertThat(supervisor.status()).isEqualTo(Status.HELD);
      assertThat(supervisor.unservedDemand()).isEqualTo(-currentA);
    }
    Supervisor supervisor = builder(robust).build();
    assertThat(commands(supervisor, PLANT.equilibrium(300), 300, 340, 5)).containsOnly(300);
    assertThat(supervisor.health()).isEqualTo(Health.DEMAND_ABOVE_WINDOW);
    assertThat(supervisor.unservedDemand()).isEqualTo(40);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStarvingStackAtASteadyDemandIsNamed(boolean robust) {
    Supervisor supervisor = builder(robust).build();

    assertThat(commands(supervisor, PLANT.equilibrium(150), 220, 220, 1)).containsOnly(220);

    assertThat(supervisor.health()).isEqualTo(Health.VIOLATING);
    assertThat(supervisor.cause()).isEqualTo("starvation");
    assertThat(supervisor.status()).isEqualTo(Status.HELD);
  }

  @Test
  void anUnknownPreviousCommandIsTheLastOneOrElseTheLowest() {
    Supervisor supervisor = builder(false).build();
    double[] state = PLANT.equilibrium(200);

    assertThat(supervisor.decide(0, state, Double.NaN, 200)).isEqualTo(125);
    assertThat(supervisor.decide(0.01, state, 200, 200)).isEqualTo(200);
    assertThat(supervisor.decide(0.02, state, Double.NaN, 250)).isEqualTo(200);
    assertThat(supervisor.cause()).isEqualTo("previous_a");
    assertThat(supervisor.decide(0.03, state, 65_535, 150)).isEqualTo(199);
    assertThat(supervisor.decide(0.04, state, -32_768, 150)).isEqualTo(198);
    assertThat(supervisor.decide(0.05, state, -0.3, 150))
        .as("the vehicle has cut the current")
        .isEqualTo(-0.3);
    assertThat(builder(false).build().decide(0, state, 65_535, 150)).isEqualTo(125);
    assertThat(builder(false).build().decide(0, new double[4], Double.NaN, 150)).isZero();
  }

  @Test
  void aPreviousCommandThatTheStateBeliesIsNotApplied() {
    Supervisor supervisor = builder(true).build();
    double[] state = PLANT.equilibrium(200);
    commands(supervisor, state, 200, 200, 100);

    assertThat(supervisor.decide(1, state, 290, 200)).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0.7", "2, 0, 0.7", "2, 1, 1.3", "5, 2, 1.3"})
  void aSpikeJustAfterADropoutStarvesNothing(int dropped, int variable, double factor) {
    Supervisor supervisor = builder(true).build();
    SimulatedPlant plant =
        new SimulatedPlant(PLANT, Scenario.ideal(Profiles.ofLevels(1, 150, 300)));
    Excursions excursions = new Excursions(SPEC);

    for (int step = 0; step < 700; step++) {
      double[] measured = plant.measured().clone();
      measured[variable] *=
          step == 100 ? factor : step < 100 && step >= 100 - dropped ? Double.NaN : 1;
      double commandA =
          supervisor.decide(plant.timeS(), measured, plant.previous(), plant.demand());
      excursions.add(plant, commandA);
      plant.apply(commandA);
    }

    assertThat(excursions.violations()).isZero();
    assertThat(plant.previous()).isEqualTo(300);
  }

  @Test
  void inSurgeItRisesButDoesNotFallUnlessThePlantRanksOtherwise() {
    double[] inSurge = restingBut(200, 1, 0.97);
    double[] both = restingBut(200, 1, 0.95);
    Plant surgeFirst = Fixtures.ranked("surge_pa", "starvation", "choke_pa");

    assertThat(commands(builder(false).build(), inSurge, 190, 250, 1)).containsOnly(191);
    assertThat(commands(builder(false).build(), inSurge, 190, 125, 1)).containsOnly(190);
    assertThat(commands(builder(false).build(), both, 200, 125, 1)).containsOnly(199);
    assertThat(commands(Supervisor.builder(surgeFirst).build(), both, 200, 125, 1))
        .containsOnly(200);
    assertThatThrownBy(() -> Supervisor.builder(Fixtures.ranked("surge_pa")).build())
        .hasMessageContaining("must name each");
  }

  /** With an integrator that reads too low, every prediction violates, though the stack is well. */
  @Test
  void aCommandIsNotHeldForGoodInSilence() {
    double[] state = PLANT.equilibrium(200);
    state[3] -= 0.02;
    Supervisor supervisor = builder(false).build();

    double[] commandsA = commands(supervisor, state, 200, 190, 520);

    assertThat(commandsA[499]).isEqualTo(200);
    assertThat(commandsA[500]).isEqualTo(199);
    assertThat(commandsA[519]).isEqualTo(190);
    commands(supervisor, state, 200, 150, 501);
    assertThat(supervisor.health()).isEqualTo(Health.STUCK);
  }

  @Test
  void aShutdownIsGovernedToTheEdgeAndRampedFromThere() {
    Supervisor supervisor = builder(false).rampPerS(250).rampBelowWindow().build();
    SimulatedPlant plant = new SimulatedPlant(PLANT, Scenario.ideal(Profiles.ofLevels(1, 300)));
    Excursions inWindow = new Excursions(SPEC);
    List<Double> below = new ArrayList<>();

    for (int step = 0; step < 700; step++) {
      double commandA = supervisor.decide(plant.timeS(), plant.measured(), plant.previous(), -5);
      if (commandA >= 125) {
        inWindow.add(plant, commandA);
      } else {
        below.add(commandA);
      }
      plant.apply(commandA);
    }

    assertThat(inWindow.violations()).isZero();
    assertThat(below.stream().distinct())
        .isEqualTo(IntStream.rangeClosed(1, 50).mapToObj(i -> 125 - 2.5 * i).toList());
  }

  @Test
  void aShutdownDoesNotWaitForGoodOnAGovernorThatCannotReachTheEdge() {
    double[] commandsA =
        commands(builder(false).rampBelowWindow().build(), restingBut(200, 1, 0.97), 190, 0, 1_200);

    assertThat(commandsA[999]).isEqualTo(190);
    assertThat(commandsA[1_199]).isZero();
  }

  @ParameterizedTest
  @CsvSource({"false, NaN, NOT_FINITE", "true, NaN, NOT_FINITE", "true, 350000, IMPLAUSIBLE"})
  void aBadSampleNowAndThenCostsNoViolationAndLittleTime(
      boolean robust, double readingPa, Health health) {
    Scenario scenario =
        new Scenario(
            Profiles.ofLevels(3, 160, 280, 150),
            null,
            robust ? Climate.nominal((AirPathPlant) PLANT).disturbed() : null,
            robust ? Long.valueOf(7) : null);
    double[] lagsA = new double[2];
    for (int faulty = 0; faulty < 2; faulty++) {
      Supervisor supervisor = builder(robust).build();
      SimulatedPlant plant = new SimulatedPlant(PLANT, scenario);
      Excursions excursions = new Excursions(SPEC);
      Rms lag = new Rms();
      for (int step = 0; step < 900; step++) {
        boolean bad = faulty == 1 && step % 20 == 10;
        double[] measured = plant.measured().clone();
        measured[2] = bad ? readingPa : measured[2];
        double commandA =
            supervisor.decide(plant.timeS(), measured, plant.previous(), plant.demand());
        assertThat(supervisor.health()).isEqualTo(bad ? health : Health.OK);
        excursions.add(plant, commandA);
        lag.add(commandA - plant.demand());
        plant.apply(commandA);
      }
      assertThat(excursions.violations()).isZero();
      lagsA[faulty] = lag.value();
    }
    // One sample in twenty makes no progress.
    assertThat(lagsA[1] / lagsA[0]).isBetween(0.95, 1.05);
  }

  @Property(tries = 12, seed = "16")
  void onAHealthyRunItIsQuietAndChangesNoCommand(@ForAll long seed, @ForAll boolean robust) {
    StateEstimation estimation = new StateEstimation(PLANT, robust);
    Driving kind = List.of(Driving.values()).get(Math.floorMod(seed, Driving.values().length));
    Scenario scenario =
        new Scenario(
            kind.generate(seed, 20, LoadFollowing.DEFAULT, new Interval(140, 300)),
            null,
            robust ? Climate.nominal((AirPathPlant) PLANT).disturbed() : null,
            robust ? Long.valueOf(seed) : null);
    Governor governor = estimation.newGovernor(Governors::guarded, Model.baseline(SPEC));

    RunSummary supervised =
        new RunSummary(
            ClosedLoop.supervised(estimation, governor, scenario, 20),
            each -> assertThat(each.health()).contains(Health.OK));

    assertThat(
            supervised.rmseAgainst(
                new RunSummary(new ClosedLoop(estimation, governor, scenario, 20), each -> {})))
        .isZero();
  }

  @Property(tries = 200, seed = "17")
  void itsRulesHoldForAnySequenceOfInputs(
      @ForAll long seed, @ForAll boolean robust, @ForAll boolean belowWindow) {
    SplittableRandom random = new SplittableRandom(seed);
    Supervisor supervisor =
        (belowWindow ? builder(robust).rampBelowWindow() : builder(robust)).build();
    supervisor.use(supervisor.newGovernor(Fixtures.randomModel(random)));
    double faultShare = random.nextDouble(0.4);
    double lastA = Double.NaN;
    boolean lastWasBad = true;

    for (int step = 0; step < 40; step++) {
      double appliedA = step == 0 || random.nextInt(10) == 0 ? random.nextDouble(90, 330) : lastA;
      double[] state =
          random.nextInt(5) == 0
              ? Fixtures.anyState(random)
              : Fixtures.randomState(random, SPEC.window().clamp(appliedA));
      Arrays.setAll(state, i -> spoiled(state[i], faultShare / 4, random));
      double timeS = spoiled(0.01 * step, faultShare / 4, random);
      double previousA = spoiled(appliedA, faultShare, random);
      double demandA = spoiled(random.nextDouble(-20, 350), faultShare, random);

      double commandA = supervisor.decide(timeS, state, previousA, demandA);

      boolean finite =
          DoubleStream.concat(Arrays.stream(state), DoubleStream.of(timeS, previousA, demandA))
              .allMatch(Double::isFinite);
      boolean bad = !finite || SPEC.outsideEnvelope(state, previousA).isPresent();
      boolean suspect = step > 0 && (previousA > 320 || supervisor.health() == Health.IMPLAUSIBLE);
      double fromA =
          !(Math.abs(previousA) < 1_000) ? lastA : suspect ? Math.min(previousA, lastA) : previousA;
      assertThat(commandA).isFinite();
      assertThat(supervisor.cause().isEmpty()).isEqualTo(supervisor.health() == Health.OK);
      assertThat(supervisor.health() == Health.NOT_FINITE).isEqualTo(!finite);
      assertThat(supervisor.health() == Health.OUTSIDE_ENVELOPE).isEqualTo(bad && finite);
      bad |= robust && supervisor.health() == Health.IMPLAUSIBLE;
      if (Double.isNaN(fromA)) {
        assertThat(commandA).isBetween(0.0, demandA > 0 ? Math.min(125, demandA) : 0);
      } else if (bad) {
        double targetA =
            Double.isFinite(demandA) ? Math.max(demandA, belowWindow ? 0 : 125) : fromA;
        double rampedA = Math.min(fromA, Math.max(targetA, fromA - STEP_A));
        assertThat(commandA).isEqualTo(lastWasBad || fromA <= 125 ? rampedA : fromA);
      } else {
        assertThat(commandA)
            .isBetween(
                Math.min(fromA, Math.min(300, Math.max(demandA, belowWindow ? 0 : 125))),
                Math.max(fromA, Math.min(300, demandA)));
        if (supervisor.status() == Status.UNCHECKED) {
          assertThat(commandA).isCloseTo(fromA, within(STEP_A + 1e-9));
        }
        if (supervisor.status() == Status.UNCHECKED || !SPEC.window().contains(demandA)) {
          assertThat(supervisor.health()).isNotEqualTo(Health.OK);
        }
      }
      lastA = commandA;
      lastWasBad = bad;
    }
  }

  private static double spoiled(double value, double share, SplittableRandom random) {
    double[] faults = {
      Double.NaN,
      Double.POSITIVE_INFINITY,
      Double.NEGATIVE_INFINITY,
      0,
      -1,
      65_535,
      Double.MAX_VALUE,
      -Double.MAX_VALUE
    };
    return random.nextDouble() < share ? faults[random.nextInt(faults.length)] : value;
  }
}

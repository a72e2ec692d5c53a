package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.app.Run;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Health;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;
import io.fleetgov.core.Supervisor;
import io.fleetgov.core.internal.RandomModels;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.airpath.FloatAirPath;
import io.fleetgov.core.internal.airpath.NineStateProcess;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.modes.RestBound;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.textbook.RungeKutta;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.trainer.internal.ecu.EcuExport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The C governor on this machine, against the Java one and the exact equations. */
class EcuGovernorIT {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final StateEstimation DIRECT = StateEstimation.direct(PLANT);
  private static final Model TRAINED =
      ModelRecords.readFileOrBaseline(Firmware.TRAINED_MODEL, SPEC).model();
  private static final Path SMALL_WHEEL = ServiceProcess.ROOT.resolve("examples/small-wheel.txt");
  private static final String DOUBLE = "-DFLEETGOV_DOUBLE";

  /** Java takes its slopes from differences, and has polynomials for pow and exp. */
  private static final double AGREEMENT_A = 1e-3;

  @TempDir static Path shared;
  private static Firmware usual;

  @TempDir Path folder;

  @BeforeAll
  static void export() throws IOException {
    usual = Firmware.export(shared, "--model", Firmware.TRAINED_MODEL);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theExportMeasuresTheRoundingOfTheVeryStepThatCTakes(boolean smallWheel) throws IOException {
    AirPathPlant plant = smallWheel ? ParameterFile.read(SMALL_WHEEL) : PLANT;
    FloatAirPath twin =
        new FloatAirPath(
            new AirPathConstants(new AirPathParameters(plant.parameters())), plant.spec());
    SplittableRandom random = new SplittableRandom(1);
    try (Rig rig =
        (smallWheel ? Firmware.export(folder, "--parameters", SMALL_WHEEL) : usual).onHost()) {
      for (int i = 0; i < 3_000; i++) {
        float command = (float) plant.spec().window().at(random.nextDouble());
        float bias = (float) random.nextDouble(-1e5, 1e5);
        double[] state = Drives.stateNear(command, plant, random);
        float[] x = {(float) state[0], (float) state[1], (float) state[2], (float) state[3]};
        float[] y = new float[3];
        twin.step(x, command, bias, y);

        assertThat(rig.step(state, command, bias))
            .containsExactly(x[0], x[1], x[2], x[3], y[0], y[1], y[2]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theEarlyEndWithABiasIsTheOneThatWasSurveyed(boolean oscillates) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("plant.txt"),
            oscillates ? "integral_gain_v_kg = 3000" : "format_version = 1");
    Plant plant = ParameterFile.read(file);
    Firmware firmware = Firmware.export(folder, "--robust", "--parameters", file);
    assertThat(Files.readString(folder.resolve(EcuExport.GENERATED)).contains(".pairs = 1U"))
        .isEqualTo(oscillates);
    RestBound java = FastGovernors.compactEarlyEnd(new RobustPlant(plant)).orElseThrow().newBound();
    SplittableRandom random = new SplittableRandom(7);
    int inside = 0;
    try (Rig rig = firmware.onHost(DOUBLE)) {
      for (int i = 0; i < 5_000; i++) {
        double command = plant.spec().window().at(random.nextDouble());
        double[] state = Drives.stateNear(command, plant, random);
        double[] biased = Arrays.copyOf(state, 8);
        biased[4] = random.nextDouble(-1e5, 1e5);
        double[] expected =
            java.find(biased, command)
                ? new double[] {java.of(0), java.of(1), java.of(2)}
                : new double[0];
        inside += expected.length / 3;

        assertThat(rig.boundRest(state, command, biased[4]))
            .containsExactly(expected, within(1e-6));
      }
    }
    assertThat(inside).isBetween(300, 4_700);
  }

  @Test
  void inClosedLoopTheFloatBuildIsSafeAndNearThePrg() throws IOException {
    try (Rig rig = usual.onHost()) {
      for (var profile : Drives.profiles(PLANT, SPEC.window(), 40).entrySet()) {
        Scenario scenario = Scenario.ideal(profile.getValue());
        rig.init();
        Drives.Result driven = Drives.drive(DIRECT, scenario, healthy(rig));
        double rmse =
            driven.rmseAgainst(
                Drives.drive(DIRECT, scenario, Drives.by(Governors.prg(PLANT), SPEC)));
        System.out.printf("ECU %s: %.4f A from the PRG%n", profile.getKey(), rmse);

        assertThat(driven.excursions().violations()).as(profile.getKey()).isZero();
        if (profile.getKey().equals(Drives.WHOLE_WINDOW)) {
          // From rest at 125 A, predictions need more than 64 steps. Java's governor is 0.2 A off
          // too.
          Drives.Decider java = Drives.by(Governors.bounded(PLANT, TRAINED), SPEC);
          assertThat(driven.rmseAgainst(Drives.drive(DIRECT, scenario, java))).isLessThan(0.1);
        } else {
          assertThat(rmse).as(profile.getKey()).isLessThan(0.1);
        }
      }
    }
  }

  @Test
  void anotherAirPathIsGovernedAsJavaGovernsIt() throws IOException {
    Plant plant = ParameterFile.read(SMALL_WHEEL);
    StateEstimation direct = StateEstimation.direct(plant);
    Scenario steps = Scenario.ideal(Profiles.ofLevels(6, 20, 500, 20, 250, 60));
    Drives.Result java =
        Drives.drive(
            direct,
            steps,
            Drives.by(Governors.bounded(plant, Model.baseline(plant.spec())), plant.spec()));
    try (Rig rig = Firmware.export(folder, "--parameters", SMALL_WHEEL).onHost()) {
      Drives.Result driven = Drives.drive(direct, steps, healthy(rig));

      assertThat(
              Drives.drive(direct, steps, (state, previous, demand) -> demand)
                  .excursions()
                  .violations())
          .isPositive();
      assertThat(driven.excursions().violations()).isZero();
      assertThat(driven.rmseAgainst(java)).isLessThan(0.25);
    }
  }

  /** Compilers for Arm fuse products and sums by default, so that rounding is tried too. */
  @ParameterizedTest
  @ValueSource(strings = {"-O2", "-ffp-contract=fast -march=native"})
  void withAnyModelAConfirmedCommandIsAdmissibleInExactArithmetic(String flags) throws IOException {
    Tools.requireBuild(folder, "such flags", "cc", List.of(flags.split(" ", -1)));
    Predictor exact = new Predictor(PLANT);
    SplittableRandom random = new SplittableRandom(2);
    int confirmed = 0;
    try (Rig rig = usual.onHost(flags.split(" ", -1))) {
      for (int drive = 0; drive < (Tools.LONG ? 20_000 : 600); drive++) {
        rig.init();
        rig.use(
            drive % 2 == 0 ? TRAINED : RandomModels.withRandomWeightsAndBounds(SPEC, random), SPEC);
        double command = SPEC.window().at(random.nextDouble());
        double demand = SPEC.window().at(random.nextDouble());
        double[] state = Drives.stateNear(command, PLANT, random);
        RungeKutta integrator = new RungeKutta(SPEC, PLANT.newDynamics());
        for (int step = 0; step < 20; step++) {
          Rig.Decision decision = rig.decide(state, command, demand);
          if (decision.status() == Status.CONFIRMED) {
            assertThat(exact.isAdmissible(state, decision.command()))
                .as("drive %d, step %d", drive, step)
                .isTrue();
            confirmed++;
          }
          command = decision.command();
          integrator.step(state, command);
        }
      }
    }
    System.out.printf("ECU: %d confirmed commands were admissible%n", confirmed);
    assertThat(confirmed).isGreaterThan(5_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void theDoubleBuildAgreesWithJavaSampleBySample(int budget) throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    List<double[]> vectors = vectors();
    try (Rig rig = Firmware.export(folder, "--budget", budget).onHost(DOUBLE)) {
      for (Model model :
          List.of(
              TRAINED,
              Model.baseline(SPEC),
              RandomModels.withRandomWeightsAndBounds(SPEC, random))) {
        Drives.Decider java = Drives.by(Governors.bounded(PLANT, model, budget), SPEC);
        double largest = 0;

        for (double[] vector : vectors) {
          double[] state = Arrays.copyOf(vector, 4);
          rig.init();
          rig.use(model, SPEC);
          Rig.Decision decision = rig.decide(state, vector[4], vector[5]);
          double gap =
              Math.abs(
                  java.command(state, vector[4], vector[5])
                      - (decision.status() == Status.UNCHECKED ? vector[4] : decision.command()));
          largest = Math.max(largest, gap);
        }
        System.out.printf(
            "ECU budget %d: %d vectors, at most %.2g A from Java%n",
            budget, vectors.size(), largest);
        assertThat(largest).isLessThan(AGREEMENT_A);
      }
    }
  }

  /** Samples of the PRG's own driving, and the published vectors where they are at hand. */
  private static List<double[]> vectors() throws IOException {
    List<double[]> vectors = new ArrayList<>();
    Drives.Decider prg = Drives.by(Governors.prg(PLANT), SPEC);
    for (DemandProfile profile :
        List.of(
            Driving.STEPS.generate(3, 30, LoadFollowing.DEFAULT, SPEC.window()),
            Profiles.ofLevels(7, 125, 300, 125))) {
      Drives.drive(
          DIRECT,
          Scenario.ideal(profile),
          (state, previous, demand) -> {
            vectors.add(new double[] {state[0], state[1], state[2], state[3], previous, demand});
            return prg.command(state, previous, demand);
          });
    }
    Path published = ServiceProcess.ROOT.resolve("../shared/vectors/prg.csv");
    if (Files.exists(published)) {
      Run.csv(published)
          .forEach(
              row ->
                  vectors.add(
                      SPEC.featureNames().stream()
                          .map(row::get)
                          .mapToDouble(Double::parseDouble)
                          .toArray()));
    }
    // Where the state is right on a limit, the error of Java's kernel decides whether it holds.
    Dynamics dynamics = PLANT.newDynamics();
    double[] values = new double[SPEC.constraintCount()];
    vectors.removeIf(
        vector -> {
          dynamics.constraints(vector, vector[4], values);
          return Math.abs(values[AirPathDynamics.SURGE])
              < 2
                  * Kernel.ERROR_SHARE_OF_TOLERANCE
                  * SPEC.constraints().get(AirPathDynamics.SURGE).tolerance();
        });
    assertThat(vectors).hasSizeGreaterThan(5_000);
    return vectors;
  }

  @Test
  void theSupervisorAnswersFaultsAsJavasDoes() throws IOException {
    Supervisor supervisor =
        Supervisor.builder(PLANT).budget(2).rampPerS(60).rampBelowWindow().build();
    Drives.Decider java = Drives.by(supervisor, SPEC);
    supervisor.use(supervisor.newGovernor(TRAINED));
    Map<Health, Integer> seen = new EnumMap<>(Health.class);
    AtomicLong moves = new AtomicLong();
    AtomicLong waits = new AtomicLong();
    try (Rig rig = usual.onHost(DOUBLE)) {
      assertThat(List.of(rig.setRamp(0), rig.setRamp(Double.NaN), rig.setRamp(60)))
          .containsExactly(false, false, true);
      Drives.Decider both =
          (state, previous, demand) -> {
            double command = java.command(state, previous, demand);
            Rig.Decision decision = rig.decide(state, previous, demand);
            seen.merge(decision.health(), 1, Integer::sum);
            assertThat(decision.health()).isEqualTo(supervisor.health());
            assertThat(decision.cause()).isEqualTo(supervisor.cause());
            assertThat(decision.unserved())
                .isCloseTo(supervisor.unservedDemand(), within(AGREEMENT_A));
            boolean recovers = supervisor.health() == Health.VIOLATING && command != previous;
            if (recovers && decision.status() == Status.HELD) {
              // Its comparison of moving and holding can take a few samples.
              waits.incrementAndGet();
            } else {
              moves.addAndGet(recovers ? 1 : 0);
              assertThat(decision.command()).isCloseTo(command, within(AGREEMENT_A));
            }
            return SPEC.window().clamp(command);
          };
      Drives.drive(
          DIRECT,
          Scenario.ideal(
              Driving.STEPS.generate(4, 100, LoadFollowing.DEFAULT, new Interval(110, 315))),
          Drives.withFaults(both, 4));
    }
    assertThat(seen)
        .containsOnlyKeys(EnumSet.complementOf(EnumSet.of(Health.IMPLAUSIBLE, Health.STUCK)));
    assertThat(waits.get()).isPositive().isLessThan(moves.get());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStackThatSeemsToStarveIsRelievedAtTheRamp(boolean robust) throws IOException {
    double[] stuckManifold = PLANT.equilibrium(282.5);
    stuckManifold[AirPathDynamics.P_SM] = 200_000;
    // A stalled compressor; a negative oxygen ratio; and two states from which predictions diverge.
    List<double[]> states =
        List.of(
            PLANT.equilibrium(180),
            stuckManifold,
            new double[] {330_953.6, 4_852.1, 333_476.5, 0.0853},
            new double[] {226_282, 5_343.1, 234_180.4, 0.00285});
    try (Rig rig = (robust ? Firmware.export(folder, "--robust") : usual).onHost()) {
      for (double[] state : states) {
        rig.init();
        Drives.Decider java = Drives.by(Supervisor.builder(PLANT).budget(2).build(), SPEC);
        double command = 282.5;
        double javas = command;
        for (int step = 0; step < 40; step++) {
          command = rig.command(state, command, 130);
          javas = java.command(state, javas, 130);
        }

        assertThat(javas).isEqualTo(242.5);
        assertThat(command).as(Arrays.toString(state)).isBetween(242.5, robust ? 262.5 : 242.5);
      }
    }
  }

  @Test
  void anEstimatorThatIsLostAtEverySampleRaisesAnAlarmAndFollowsALowerDemand() throws IOException {
    double[] rest = PLANT.equilibrium(282.5);
    try (Rig rig = Firmware.export(folder, "--sensors", "p_sm,omega_cp").onHost()) {
      Rig.Decision last = rig.decide(new double[] {rest[2], rest[1]}, 282.5, 282.5);
      for (int step = 0; step < 100; step++) {
        last = rig.decide(new double[] {rest[2], 5_000}, last.command(), 130);
      }

      assertThat(last.health()).isNotEqualTo(Health.OK);
      assertThat(last.command()).isLessThan(200);
    }
  }

  @Test
  void withOnePredictionItStillGoesAsFarAsThePlantCanRest() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("idle.txt"), "min_air_flow_kg_s = 0.04\nwindow_min_a = 5\n");
    Plant plant = ParameterFile.read(file);
    double lowest = SteadyRange.of(plant).orElseThrow().min();
    Scenario down = Scenario.ideal(Profiles.ofLevels(2, 92, 15, 15));
    try (Rig rig = Firmware.export(folder, "--parameters", file, "--budget", 1).onHost()) {
      for (Drives.Decider decider :
          List.of(
              rig::command,
              Drives.by(Governors.bounded(plant, Model.baseline(plant.spec()), 1), plant.spec()))) {
        assertThat(Drives.drive(StateEstimation.direct(plant), down, decider).commands())
            .last(InstanceOfAssertFactories.DOUBLE)
            .isCloseTo(lowest, within(1.5));
      }
    }
  }

  @Test
  void aCommandThatIsHeldIntoAViolationIsReportedAsStuck() throws IOException {
    // Sound now, but its integrator will run the compressor down.
    double[] state = PLANT.equilibrium(250);
    state[3] = -0.06;
    Supervisor supervisor = Supervisor.builder(PLANT).budget(2).build();
    Drives.Decider java = Drives.by(supervisor, SPEC);
    try (Rig rig = usual.onHost()) {
      List<Rig.Decision> decisions = new ArrayList<>();
      for (int step = 0; step < SPEC.horizonSteps() + 20; step++) {
        java.command(state, 250, 260);
        decisions.add(rig.decide(state, 250, 260));
      }

      assertThat(supervisor.health()).isEqualTo(Health.STUCK);
      assertThat(decisions.subList(0, SPEC.horizonSteps()))
          .allMatch(each -> each.health() == Health.OK);
      assertThat(decisions.subList(SPEC.horizonSteps() + 10, decisions.size()))
          .allMatch(
              each -> each.health() == Health.STUCK && each.cause().equals(supervisor.cause()));
    }
  }

  @Test
  void withTheEstimatorItReachesBothEndsOfTheWindow() throws IOException {
    try (Rig rig = Firmware.export(folder, "--robust").onHost()) {
      Scenario steps = new Scenario(Profiles.ofLevels(6, 200, 300, 125, 125), null, null, 8L);
      Drives.Result driven = Drives.drive(new StateEstimation(PLANT, true), steps, healthy(rig));

      assertThat(driven.excursions().violations()).isZero();
      assertThat(driven.commands()).contains(300.0).endsWith(125.0);
    }
  }

  @Test
  void theEstimatorLeavesOutBadSamplesAsJavasDoes() throws IOException {
    String[] names = {"p_sm", "omega_cp", "air_flow"};
    StateEstimation estimation = StateEstimation.from(Sensors.named(PLANT, List.of(names)), PLANT);
    Supervisor supervisor = Supervisor.builder(PLANT).budget(2).sensors(names).build();
    Drives.Decider java = Drives.by(supervisor, SPEC);
    Map<Health, Integer> seen = new EnumMap<>(Health.class);
    AtomicLong differences = new AtomicLong();
    try (Rig rig = Firmware.export(folder, "--sensors", String.join(",", names)).onHost()) {
      Drives.Decider both =
          (readings, previous, demand) -> {
            java.command(readings, previous, demand);
            Rig.Decision decision = rig.decide(readings, previous, demand);
            seen.merge(decision.health(), 1, Integer::sum);
            differences.addAndGet(decision.health() == supervisor.health() ? 0 : 1);
            assertThat(decision.command()).isFinite();
            if (decision.status() == Status.OUTSIDE_ENVELOPE
                && SPEC.commandEnvelope().contains(previous)) {
              assertThat(decision.command()).isLessThanOrEqualTo((float) previous);
            }
            return SPEC.window().clamp(decision.command());
          };
      Drives.drive(
          estimation,
          new Scenario(
              Driving.STEPS.generate(6, 100, LoadFollowing.DEFAULT, SPEC.window()), null, null, 6L),
          Drives.withFaults(both, 6));
    }

    assertThat(seen.get(Health.IMPLAUSIBLE)).isGreaterThan(50);
    // Across a gap, C knows the commands that Java has to guess, and so is stricter after it.
    assertThat(differences.get()).isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"p_sm,omega_cp", "air_flow,v_cm,p_sm", "p_ca,omega_cp,p_sm,integrator"})
  void theEstimatorIsJavasAndKeepsAMismatchedPlantAsSafe(String names) throws IOException {
    StateEstimation estimation =
        StateEstimation.from(Sensors.named(PLANT, List.of(names.split(",", -1))), PLANT);
    Climate climate = Climate.nominal(PLANT).disturbed();
    Interval window = NineStateProcess.window(PLANT, climate);
    Scenario scenario =
        new Scenario(
            Profiles.join(
                Profiles.ofLevels(7, window.min(), window.max(), window.min()),
                Driving.STEPS.generate(5, 30, LoadFollowing.DEFAULT, window)),
            window,
            climate,
            5L);
    Supervisor supervisor =
        Supervisor.builder(PLANT).budget(2).sensors(names.split(",", -1)).build();
    supervisor.use(supervisor.newGovernor(TRAINED));
    Drives.Result java = Drives.drive(estimation, scenario, Drives.by(supervisor, SPEC));
    Firmware firmware =
        Firmware.export(folder, "--sensors", names, "--model", Firmware.TRAINED_MODEL);
    try (Rig floats = firmware.onHost();
        Rig doubles = firmware.onHost(DOUBLE)) {
      Estimator estimator = new Estimator(PLANT, estimation.sensors());
      AtomicLong step = new AtomicLong();
      Drives.Result driven =
          Drives.drive(
              estimation,
              scenario,
              (readings, previous, demand) -> {
                estimator.update(step.getAndIncrement() * SPEC.stepS(), readings, previous);
                Rig.Decision decision = floats.decide(readings, previous, demand);
                assertEstimate(decision, estimator, 1e-4);
                assertEstimate(doubles.decide(readings, previous, demand), estimator, 1e-9);
                return decision.command();
              });
      double rmse = driven.rmseAgainst(java);
      System.out.printf("ECU with %s: %.3f A from Java%n", names, rmse);

      assertThat(driven.excursions().violations())
          .isLessThanOrEqualTo(java.excursions().violations());
      // Its table of modes is coarser than Java's, so its predictions end a little later.
      assertThat(rmse).isLessThan(0.3);
    }
  }

  /** To a share of each state's envelope. */
  private static void assertEstimate(Rig.Decision decision, Estimator estimator, double share) {
    for (int i = 0; i < SPEC.stateCount(); i++) {
      assertThat(decision.state().get(i))
          .isCloseTo(estimator.state()[i], within(share * SPEC.states().get(i).envelope().width()));
    }
  }

  private static Drives.Decider healthy(Rig rig) {
    return (state, previous, demand) -> {
      Rig.Decision decision = rig.decide(state, previous, demand);
      assertThat(decision.health()).isEqualTo(Health.OK);
      return decision.command();
    };
  }
}

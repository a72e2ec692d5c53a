package io.fleetgov.core.internal.robust;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Health;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RobustGovernorTest {
  private static final AirPathPlant AIR_PATH = new AirPathPlant();
  private static final StateEstimation ROBUST = new StateEstimation(AIR_PATH, true);
  private static final Model BASELINE = Model.baseline(SPEC);

  private static ClosedLoop disturbed(
      StateEstimation estimation, Model model, DemandProfile profile, Long seed) {
    return ClosedLoop.supervised(
        estimation,
        estimation.newGovernor(Governors::guarded, model),
        new Scenario(profile, null, Climate.nominal(AIR_PATH).disturbed(), seed),
        profile.durationS());
  }

  private static DemandProfile steps(long seed) {
    return Driving.STEPS.generate(seed, 20, LoadFollowing.DEFAULT, new Interval(150, 290));
  }

  @Test
  void withoutItTheDisturbedNoisyPlantStarvesAndSurges() {
    RunSummary run =
        new RunSummary(
            disturbed(StateEstimation.direct(AIR_PATH), BASELINE, steps(501), 501L), each -> {});
    assertThat(1.9 - run.peak(0)).isLessThan(1.85);
    assertThat(run.peak(1)).isGreaterThan(1_000);
  }

  @Test
  void overTwentySeedsItHasNoSurgeAndLittleLag() {
    Rms lag = new Rms();
    Rms idealLag = new Rms();
    for (long seed = 501; seed <= 520; seed++) {
      RunSummary run =
          new RunSummary(
              disturbed(ROBUST, BASELINE, steps(seed), seed),
              each -> {
                lag.add(each.command() - each.clampedDemand());
                assertThat(each.health()).contains(Health.OK);
              });
      new RunSummary(
          new ClosedLoop(PLANT, Governors.prg(PLANT), steps(seed)),
          each -> idealLag.add(each.command() - each.clampedDemand()));
      assertThat(run.peak(1)).isNegative();
      assertThat(1.9 - run.peak(0)).isGreaterThanOrEqualTo(1.88);
    }
    assertThat(lag.value() / idealLag.value()).isBetween(1.0, 1.25);
  }

  @Test
  void aPlantThatRestsInsideAMarginCanStillLeave() {
    // At 140 A it rests 2.5 kPa from surge.
    ClosedLoop loop =
        disturbed(
            ROBUST, BASELINE.withMargins(0.03, 5_000, 0), Profiles.ofLevels(3, 140, 200), null);
    assertThat(new RunSummary(loop, each -> {}).violations()).isZero();
    assertThat(loop.command()).isEqualTo(200);
  }

  @Test
  void aMarginLeavesHalfOfTheRoomAtRest() {
    Plant tight =
        new AirPathPlant(Map.of("min_oxygen_ratio", 1.97, "steady_margin_oxygen_ratio", 0.029));
    assertThat(Margins.of(tight, BASELINE))
        .containsExactly(new double[] {0.015, 2_000, 2_000}, within(1e-9));
  }

  @Test
  void onTheIdealPlantItRidesItsMarginsAndWithNoneItChangesNothing() {
    DemandProfile profile = Profiles.ofLevels(2, 170, 260, 190);
    Function<Model, RunSummary> drive =
        model ->
            new RunSummary(
                new ClosedLoop(
                    ROBUST,
                    ROBUST.newGovernor(Governors::guarded, model),
                    Scenario.ideal(profile),
                    6),
                each -> {});
    RunSummary kept = drive.apply(BASELINE.withMargins(0.02, 3_000, 0));

    assertThat(kept.peak(0)).isCloseTo(-0.02, within(1e-4));
    assertThat(kept.peak(1)).isCloseTo(-3_000, within(10.0));
    assertThat(
            drive
                .apply(BASELINE.withMargins(0, 0, 0))
                .rmseAgainst(new RunSummary(PLANT, Governors.guarded(PLANT, BASELINE), profile)))
        .isZero();
  }

  @Property(tries = 30, seed = "37")
  void withAnyBiasAndMarginsTheFastAnswersAreTheTextbooks(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Plant plant = ROBUST.governed();
    SampleBatch samples = new SampleBatch(plant.spec(), 60);
    for (int i = 0; i < samples.size(); i++) {
      double previousA = random.nextDouble(125, 300);
      double[] state =
          DoubleStream.concat(
                  Arrays.stream(Fixtures.randomState(random, previousA)),
                  DoubleStream.of(
                      random.nextDouble(-1e5, 1e5),
                      random.nextDouble(0.05),
                      random.nextDouble(5e3),
                      random.nextDouble(5e3)))
              .toArray();
      samples.set(
          i,
          state,
          previousA,
          previousA + Math.pow(10, random.nextDouble(-2, 2)) * random.nextDouble(-1, 1));
    }
    Model model = Fixtures.randomModel(random);
    Function<Governor, double[]> commands =
        governor -> {
          DecisionBatch decisions = new DecisionBatch(SPEC, samples.size());
          governor.decide(samples, decisions);
          return decisions.command();
        };

    assertThat(FastGovernors.hasKernel(plant)).isTrue();
    assertThat(commands.apply(Governors.prg(plant)))
        .isEqualTo(commands.apply(new PrgGovernor(plant, 15)))
        .isNotEqualTo(samples.previous());
    assertThat(commands.apply(Governors.guarded(plant, model)))
        .containsExactly(commands.apply(new GuardedGovernor(plant, model)), within(0.01));
  }
}

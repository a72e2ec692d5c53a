package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedGovernorTest {
  private static final Model BASELINE = Model.baseline(SPEC);
  private static final DemandProfile DRIVE =
      Profiles.join(
          Profiles.ofLevels(2, 150, 300, 125, 290, 180),
          Driving.CITY.generate(9, 20, LoadFollowing.DEFAULT, SPEC.window()));
  private static final RunSummary EXACT = new RunSummary(PLANT, Governors.prg(PLANT), DRIVE);

  @Property(tries = 12, seed = "41")
  void noModelStallsItOrMakesItViolate(@ForAll long seed) {
    Model absurd = Fixtures.randomModel(new SplittableRandom(seed));
    RunSummary run = new RunSummary(PLANT, Governors.bounded(PLANT, absurd), DRIVE);
    assertThat(run.violations()).isZero();
    // Standing still would be 60 A off.
    assertThat(run.rmseAgainst(EXACT)).isLessThan(1.5);
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "2, 0.6", "3, 0.06", "16, 0.02"})
  void itKeepsToItsBudgetAndFollowsMoreCloselyWithALargerOne(int budget, double mostRmseA) {
    ClosedLoop loop = new ClosedLoop(PLANT, Governors.bounded(PLANT, BASELINE, budget), DRIVE);
    RunSummary run =
        new RunSummary(
            loop,
            each -> {
              assertThat(each.decision().predictions()[0]).isLessThanOrEqualTo(budget);
              assertThat(each.decision().status()[0])
                  .isIn(Status.STEADY, Status.CONFIRMED, Status.CORRECTED, Status.HELD);
            });
    assertThat(run.violations()).isZero();
    assertThat(run.rmseAgainst(EXACT)).isLessThan(mostRmseA);
  }

  @Test
  void theReachRuleIsAFarStrongerRivalThanNoNetwork() {
    RunSummary byReach = new RunSummary(PLANT, FastGovernors.boundedByReach(PLANT, 2), DRIVE);
    RunSummary noNetwork = new RunSummary(PLANT, Governors.bounded(PLANT, BASELINE), DRIVE);

    assertThat(byReach.violations()).isZero();
    assertThat(byReach.rmseAgainst(EXACT)).isLessThan(noNetwork.rmseAgainst(EXACT) / 3);
  }

  @Test
  void fromAnyStateItsPlantStepsStayWithinTheStatedBound() {
    MeteredPlant plant = new MeteredPlant(Fixtures.withoutKernel());
    SplittableRandom random = new SplittableRandom(42);
    Governor governor = Governors.bounded(plant, Fixtures.randomModel(random));
    long most = 0;
    for (int i = 0; i < 300; i++) {
      double previousA = random.nextDouble(125, 300);
      double[] state =
          i % 2 == 0 ? Fixtures.anyState(random) : Fixtures.randomState(random, previousA);
      long before = plant.left();
      Fixtures.decide(governor, state, previousA, random.nextDouble(125, 300));
      most = Math.max(most, before - plant.left());
    }
    assertThat(FastGovernors.boundedPredictionSteps(PLANT)).isEqualTo(64);
    // Without the proof its allowance is larger, and its predictions a little longer.
    int steps = FastGovernors.boundedPredictionSteps(plant);
    assertThat(steps).isBetween(64, 80);
    // A step is four evaluations, and the first prediction's slopes double its own.
    assertThat(most).isEqualTo(4L * steps * (2 + 1));
  }

  @ParameterizedTest
  @CsvSource({
    "manifold_volume_m3, 0.06",
    "compressor_inertia_kg_m2, 1.5e-4",
    "window_max_a, 315",
    "step_s, 0.005",
    "step_s, 0.002",
    "compressor_inertia_kg_m2, 3e-4",
    "horizon_steps, 150"
  })
  void itServesChangedParameters(String name, double value) {
    Plant changed = new AirPathPlant(Map.of(name, value));
    DemandProfile steps = Profiles.ofLevels(4, 150, 330, 125, 250);
    RunSummary run =
        new RunSummary(changed, Governors.bounded(changed, Model.baseline(changed.spec())), steps);
    assertThat(run.violations()).isZero();
    assertThat(run.rmseAgainst(new RunSummary(changed, Governors.prg(changed), steps)))
        .isLessThan(1.5);
  }

  @Test
  void aPlantWithNoEarlyEndIsPredictedOverItsWholeHorizon() {
    Plant plant = Fixtures.withALimitBetweenItsModes();
    assertThat(FastGovernors.boundedPredictionSteps(plant))
        .isEqualTo(plant.spec().horizonSteps() + 1);
    ClosedLoop loop =
        new ClosedLoop(
            plant,
            Governors.bounded(plant, Model.baseline(plant.spec())),
            Profiles.ofLevels(4, 0, 1));
    assertThat(new RunSummary(loop, each -> {}).violations()).isZero();
    assertThat(loop.command()).isEqualTo(1);
  }

  @Test
  void aSupervisorWithABudgetDecidesAsTheBoundedGovernorDoes() {
    double[] rest = PLANT.equilibrium(280);
    double boundedA =
        Fixtures.decide(Governors.bounded(PLANT, BASELINE, 1), rest, 280, 130).command()[0];
    assertThat(Supervisor.builder(PLANT).budget(1).build().decide(0, rest, 280, 130))
        .isEqualTo(boundedA)
        .isGreaterThan(Supervisor.builder(PLANT).build().decide(0, rest, 280, 130) + 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 17})
  void aBudgetOutOfRangeIsRefused(int budget) {
    assertThatThrownBy(() -> Governors.bounded(PLANT, BASELINE, budget))
        .hasMessage("the budget must be from 1 to 16 predictions, not " + budget);
  }
}

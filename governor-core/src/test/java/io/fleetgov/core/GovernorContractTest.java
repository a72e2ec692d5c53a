package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.profile.Trace;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every governor. */
class GovernorContractTest {
  private static final DemandProfile HARSH = Profiles.ofLevels(2, 150, 260, 140, 290, 180);
  private static final Model BASELINE = Model.baseline(SPEC);

  /** Asks for all of a rise at once. */
  private static final Model EAGER = Fixtures.constantStep(200, 0, 20, 0);

  static Stream<Named<Governor>> safe() {
    return Stream.of(
        Named.of("prg", Governors.prg(PLANT)),
        Named.of("mnn", Governors.mnn(PLANT, BASELINE)),
        Named.of("guarded", Governors.guarded(PLANT, BASELINE)),
        Named.of("guarded, reckless network", Governors.guarded(PLANT, EAGER)),
        Named.of("bounded", Governors.bounded(PLANT, BASELINE)),
        Named.of("bounded, reckless network", Governors.bounded(PLANT, EAGER, 3)));
  }

  static Stream<Named<Governor>> unsafe() {
    return Stream.of(
        Named.of("none", Governors.none(PLANT)), Named.of("nn", Governors.nn(PLANT, EAGER)));
  }

  static Stream<Named<Governor>> all() {
    return Stream.concat(safe(), unsafe());
  }

  @ParameterizedTest
  @MethodSource("unsafe")
  void withNoPredictionAHarshDemandViolates(Governor governor) {
    assertThat(new RunSummary(PLANT, governor, HARSH).violations()).isGreaterThan(20);
  }

  @ParameterizedTest
  @MethodSource("safe")
  void governedItNeverViolatesAndStillFollows(Governor governor) {
    RunSummary run = new RunSummary(PLANT, governor, HARSH);
    assertThat(run.violations()).isZero();
    // Standing still would be safe too, and 70 A off.
    assertThat(run.rmseAgainst(new RunSummary(PLANT, Governors.prg(PLANT), HARSH))).isLessThan(0.5);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aGentleDemandPassesUnchanged(Governor governor) {
    Trace loadW = new Trace(new double[] {0, 3}, new double[] {20_000, 24_000});
    ClosedLoop loop =
        new ClosedLoop(
            PLANT, governor, Profiles.ofPower(loadW, LoadFollowing.DEFAULT, SPEC.window()));
    while (loop.advance()) {
      assertThat(loop.command()).isEqualTo(loop.sample().demand()[0]);
    }
    assertThat(loop.command()).isGreaterThan(208);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aCommandLiesBetweenThePreviousOneAndTheClampedDemand(Governor governor) {
    ClosedLoop loop = new ClosedLoop(PLANT, governor, Profiles.ofLevels(0.5, 200, 900, -50));
    while (loop.advance()) {
      double previousA = loop.sample().previous()[0];
      assertThat(loop.command())
          .isBetween(
              Math.min(previousA, loop.clampedDemand()), Math.max(previousA, loop.clampedDemand()))
          .isBetween(125.0, 300.0);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void anUnchangedDemandCostsNothingAndAMissingOneHolds(Governor governor) {
    DecisionBatch steady = Fixtures.decide(governor, PLANT.equilibrium(200), 200, 200);
    assertThat(steady.status()).containsExactly(Status.STEADY);
    assertThat(steady.predictions()).containsExactly(0);
    DecisionBatch missing = Fixtures.decide(governor, PLANT.equilibrium(200), 200, Double.NaN);
    assertThat(missing.status()).containsExactly(Status.HELD);
    assertThat(missing.command()).containsExactly(200);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aSampleGetsTheSameAnswerAloneAsInABatch(Governor governor) {
    SplittableRandom random = new SplittableRandom(4);
    SampleBatch samples = new SampleBatch(SPEC, 20);
    for (int i = 0; i < samples.size(); i++) {
      double previousA = random.nextDouble(125, 300);
      samples.set(
          i, Fixtures.randomState(random, previousA), previousA, random.nextDouble(125, 300));
    }
    DecisionBatch together = new DecisionBatch(SPEC, samples.size());
    governor.decide(samples, together);
    double[] state = new double[4];
    for (int i = samples.size() - 1; i >= 0; i--) {
      samples.copyState(i, state);
      assertThat(
              Fixtures.decide(governor, state, samples.previous()[i], samples.demand()[i])
                  .command())
          .containsExactly(together.command()[i]);
    }
  }

  @Test
  void onlyTheFilledPartOfABatchIsDecided() {
    SampleBatch samples = new SampleBatch(SPEC, 2);
    samples.set(0, PLANT.equilibrium(200), 200, 201);
    samples.setSize(1);
    DecisionBatch decisions = new DecisionBatch(SPEC, 2);
    Governors.prg(PLANT).decide(samples, decisions);
    assertThat(decisions.status()).containsExactly(Status.CONFIRMED, null);
  }

  @Test
  void aModelOfAnotherShapeIsRefused() {
    assertThatThrownBy(() -> Governors.guarded(PLANT, BASELINE.withMbar(1, 2)))
        .hasMessageContaining("2 values");
    assertThatThrownBy(() -> Governors.nn(PLANT, BASELINE))
        .hasMessageContaining("needs a model with a network");
  }
}

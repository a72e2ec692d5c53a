package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard's promise, which must not depend on the model. */
class GuardTest {
  @Property(tries = 16, seed = "5")
  void withRandomWeightsItNeverViolatesAndTracksAFinePrg(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Model model = Fixtures.randomModel(random);
    double holdS = random.nextDouble(0.05, 1);
    DemandProfile profile =
        Profiles.ofLevels(holdS, random.doubles((int) (4 / holdS), 125, 300).toArray());

    assertSafeAndClose(model, profile);
  }

  private static void assertSafeAndClose(Model model, DemandProfile profile) {
    RunSummary guarded = new RunSummary(PLANT, Governors.guarded(PLANT, model), profile);

    assertThat(guarded.violations()).isZero();
    assertThat(guarded.rmseAgainst(new RunSummary(PLANT, Governors.prg(PLANT, 30), profile)))
        .isLessThanOrEqualTo(0.05);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 20", "0.1, 20", "5, 1e300"})
  void onFullRangeSquareWavesItsLagDoesNotAddUp(double holdS, double surgeMbar) {
    DemandProfile square =
        Profiles.ofLevels(
            holdS,
            IntStream.range(0, (int) (15 / holdS))
                .mapToDouble(i -> i % 2 == 0 ? 300 : 125)
                .toArray());
    assertSafeAndClose(Model.baseline(SPEC).withMbar(0, surgeMbar, 0), square);
  }

  @Property(tries = 500, seed = "6")
  void anywhereInTheEnvelopeACommandIsAdmissibleOrHeld(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double previousA = random.nextDouble(100, 320);
    double[] state =
        random.nextInt(4) == 0
            ? Fixtures.anyState(random)
            : Fixtures.randomState(random, SPEC.window().clamp(previousA));

    DecisionBatch decision =
        Fixtures.decide(
            Governors.guarded(PLANT, Fixtures.randomModel(random)),
            state,
            previousA,
            random.nextDouble(125, 300));

    boolean held = decision.status()[0] == Status.HELD;
    assertThat(new Predictor(PLANT).isAdmissible(state, decision.command()[0])).isEqualTo(!held);
    if (held) {
      assertThat(decision.command()).containsExactly(previousA);
    }
  }

  @Test
  void anOverconfidentProposalIsReportedAndReplaced() {
    Model overconfident = Model.baseline(SPEC).withMbar(-1e-2, -1e4, -1e4);
    DecisionBatch decision =
        Fixtures.decide(Governors.guarded(PLANT, overconfident), PLANT.equilibrium(150), 150, 300);

    assertThat(decision.proposal()).containsExactly(300);
    assertThat(decision.proposalPeak(0)[0]).isGreaterThan(0.5);
    assertThat(decision.status()[0]).isIn(Status.CORRECTED, Status.FALLBACK);
    // At rest the ratio is 2, so its limit of 1.9 allows 2 / 1.9 of the current.
    assertThat(decision.command()[0]).isCloseTo(150 * 2 / 1.9, within(0.02));
  }
}

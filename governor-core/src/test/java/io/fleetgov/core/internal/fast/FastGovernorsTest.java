package io.fleetgov.core.internal.fast;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Spring;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast governors against the textbook ones, which predict every step of every trial. */
class FastGovernorsTest {
  private static final Plant WITHOUT_KERNEL = Fixtures.withoutKernel();
  private static final Predictor TEXTBOOK = new Predictor(PLANT);

  /** Anywhere in the envelope, near rest, or with only the slow integrator far off. */
  private static SampleBatch randomSamples(SplittableRandom random, int size) {
    SampleBatch samples = new SampleBatch(SPEC, size);
    for (int i = 0; i < size; i++) {
      double previousA = random.nextDouble(100, 320);
      double[] state = Fixtures.randomState(random, SPEC.window().clamp(previousA));
      switch (random.nextInt(3)) {
        case 0 -> state = Fixtures.anyState(random);
        case 1 -> state[3] += random.nextDouble(-0.06, 0.06);
        default -> {}
      }
      double stepA = Math.pow(10, random.nextDouble(-3, 2.5)) * random.nextDouble(-1, 1);
      samples.set(i, state, previousA, random.nextInt(10) == 0 ? previousA : previousA + stepA);
    }
    return samples;
  }

  /** Every few samples of a drive, many of them exactly on a limit. */
  private static SampleBatch driven(Governor governor, Driving kind, long seed) {
    ClosedLoop loop =
        new ClosedLoop(
            PLANT, governor, kind.generate(seed, 20, LoadFollowing.DEFAULT, SPEC.window()), 20);
    SampleBatch samples = new SampleBatch(SPEC, 500);
    double[] state = new double[4];
    for (int step = 0; loop.advance(); step++) {
      loop.sample().copyState(0, state);
      samples.set(step / 4, state, loop.sample().previous()[0], loop.clampedDemand());
    }
    return samples;
  }

  private static DecisionBatch decide(Governor governor, SampleBatch samples) {
    DecisionBatch decisions = new DecisionBatch(SPEC, samples.size());
    governor.decide(samples, decisions);
    return decisions;
  }

  private static void assertAdmissibleOrHeld(SampleBatch samples, DecisionBatch decisions) {
    double[] state = new double[4];
    for (int i = 0; i < samples.size(); i++) {
      samples.copyState(i, state);
      if (decisions.status()[i] == Status.HELD || decisions.status()[i] == Status.STEADY) {
        assertThat(decisions.command()[i]).isEqualTo(samples.previous()[i]);
      } else {
        assertThat(TEXTBOOK.isAdmissible(state, decisions.command()[i])).isTrue();
      }
    }
  }

  private static void assertAgreement(SampleBatch samples, Model model) {
    DecisionBatch exact = decide(new PrgGovernor(PLANT, 15), samples);
    DecisionBatch labelled = decide(Governors.prg(PLANT), samples);
    assertThat(labelled.command()).containsExactly(exact.command());
    assertThat(labelled.status()).containsExactly(exact.status());
    assertThat(labelled.predictions()).containsExactly(exact.predictions());
    DecisionBatch guarded = decide(Governors.guarded(PLANT, model), samples);
    assertAdmissibleOrHeld(samples, decide(Governors.bounded(PLANT, model), samples));
    assertAdmissibleOrHeld(samples, guarded);
    DecisionBatch textbook = decide(new GuardedGovernor(PLANT, model), samples);
    assertThat(guarded.nominal()).containsExactly(textbook.nominal());
    assertThat(guarded.proposal()).containsExactly(textbook.proposal(), within(1e-3));
    assertThat(guarded.command()).containsExactly(textbook.command(), within(0.01));
    assertThat(decide(Governors.mnn(PLANT, model), samples).command())
        .containsExactly(textbook.proposal(), within(1e-3));
  }

  @Property(tries = 60, seed = "21")
  void anywhereInTheEnvelopeAndWithAnyModelTheAnswersAreTheTextbooks(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Model model = random.nextInt(4) == 0 ? Model.baseline(SPEC) : Fixtures.randomModel(random);
    assertAgreement(randomSamples(random, 80), model);
  }

  @Property(tries = 20, seed = "23")
  void withRbarOrBisectionTheAnswersAreTheTextbooksToo(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Model model = Fixtures.randomModel(random);
    assertAgreement(
        randomSamples(random, 60),
        model.withRbar(random.nextDouble(0.03), random.nextDouble(2e4), 0));
    assertAgreement(randomSamples(random, 60), model.withBisectionSteps(random.nextInt(1, 21)));
  }

  @ParameterizedTest
  @EnumSource(Driving.class)
  void onALimitTooTheAnswersAreTheTextbooks(Driving kind) {
    Model baseline = Model.baseline(SPEC);
    // A fine PRG rides nearer to a limit than the kernel can resolve.
    assertAgreement(driven(Governors.prg(PLANT, 40), kind, 1), baseline);
    assertAgreement(
        driven(Governors.guarded(PLANT, baseline), kind, 2), Fixtures.constantStep(-12, 0, 20, 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 18, 40, 70})
  void thePrgAgreesForAnyNumberOfIterations(int iterations) {
    SampleBatch samples = randomSamples(new SplittableRandom(iterations), 150);
    assertThat(decide(Governors.prg(PLANT, iterations), samples).command())
        .containsExactly(decide(new PrgGovernor(PLANT, iterations), samples).command());
  }

  @Test
  void whereTheAdmissibleCommandsHaveAHoleTheAnswersAreStillTheTextbooks() {
    double[] state = {
      194533.92275218558, 8906.349712873278, 222504.92114544197, -0.03159233509778091
    };
    assertThat(DoubleStream.of(196, 214, 232).mapToObj(a -> TEXTBOOK.isAdmissible(state, a)))
        .containsExactly(true, false, true);
    SplittableRandom random = new SplittableRandom(8);
    SampleBatch samples = new SampleBatch(SPEC, 300);
    for (int i = 0; i < samples.size(); i++) {
      samples.set(i, state, random.nextDouble(190, 238), random.nextDouble(125, 300));
    }
    assertAgreement(samples, Model.baseline(SPEC));
  }

  @Test
  void aProposalsPeaksCoverTheWholeHorizon() {
    SampleBatch samples = driven(Governors.prg(PLANT), Driving.STEPS, 3);
    DecisionBatch decisions =
        decide(Governors.guarded(PLANT, Model.baseline(SPEC).withMbar(0, -50, 0)), samples);
    Linearisation textbook = new Linearisation(SPEC);
    double[] state = new double[4];
    for (int i = 0; i < samples.size(); i++) {
      samples.copyState(i, state);
      TEXTBOOK.linearise(state, decisions.proposal()[i], textbook);
      for (int c = 0; c < 3 && decisions.status()[i] != Status.STEADY; c++) {
        Fixtures.assertPeak(decisions.proposalPeak(c)[i], textbook.peaks[c], c);
      }
    }
    assertThat(decisions.status()).contains(Status.CORRECTED);
  }

  @Test
  void aViolationLongAfterMostPredictionsEndIsFound() {

    SplittableRandom random = new SplittableRandom(5);
    double[] state;
    double demandA;
    do {
      state = Fixtures.anyState(random);
      demandA = random.nextDouble(130, 290);
    } while (!TEXTBOOK.isAdmissibleUpTo(70, state, demandA)
        || TEXTBOOK.isAdmissible(state, demandA));
    Model baseline = Model.baseline(SPEC);
    for (Governor governor :
        List.of(
            Governors.prg(PLANT),
            Governors.guarded(PLANT, baseline),
            Governors.bounded(PLANT, baseline))) {
      DecisionBatch decision = Fixtures.decide(governor, state, demandA + 0.01, demandA);
      assertThat(decision.status()).containsExactly(Status.HELD);
    }
  }

  @ParameterizedTest
  @EnumSource(Driving.class)
  void inDrivingTheTextbookIsSeldomNeeded(Driving kind) {
    SampleBatch samples = driven(Governors.prg(PLANT), kind, 4);
    for (Model model : List.of(Model.baseline(SPEC), Fixtures.constantStep(-8, 0, 20, 0))) {
      FastGovernor governor = (FastGovernor) Governors.guarded(PLANT, model);
      decide(governor, samples);
      assertThat(governor.handovers()).isLessThanOrEqualTo(5);
    }
  }

  @Property(tries = 5, seed = "22")
  void aSampleGetsTheSameBitsAloneAsAmongAnyNeighbours(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SampleBatch samples = randomSamples(random, 200);
    Governor governor = Governors.guarded(PLANT, Fixtures.randomModel(random));
    DecisionBatch together = decide(governor, samples);
    double[] state = new double[4];
    for (int i = samples.size() - 1; i >= 0; i--) {
      samples.copyState(i, state);
      DecisionBatch alone =
          Fixtures.decide(governor, state, samples.previous()[i], samples.demand()[i]);
      assertThat(numbers(alone, 0)).isEqualTo(numbers(together, i));
    }
  }

  private static List<Object> numbers(DecisionBatch d, int i) {
    return List.of(
        d.status()[i],
        d.predictions()[i],
        d.proposal()[i],
        d.command()[i],
        d.proposalPeak(0)[i],
        d.proposalPeak(1)[i],
        d.proposalPeak(2)[i]);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void decidingOneSampleAllocatesNothing(int budget) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    SplittableRandom random = new SplittableRandom(6);
    Governor governor = new Budget(budget).newGovernor(PLANT, Fixtures.randomModel(random));
    List<SampleBatch> samples = Stream.generate(() -> randomSamples(random, 1)).limit(300).toList();
    DecisionBatch decision = new DecisionBatch(SPEC, 1);
    // The JVM itself allocates on this thread as it loads and compiles, so take the quietest pass.
    long leastBytes = Long.MAX_VALUE;
    for (int pass = 0; pass < 10 && leastBytes > 0; pass++) {
      long beforeBytes = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < samples.size(); i++) {
        governor.decide(samples.get(i), decision);
      }
      leastBytes = Math.min(leastBytes, threads.getCurrentThreadAllocatedBytes() - beforeBytes);
    }
    assertThat(leastBytes).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void theShadowsLabelsAreTheTextbooksWithAKernelAndWithout(int budget) {
    SampleBatch samples = driven(Governors.prg(PLANT), Driving.CITY, 7);
    double[] exact = decide(new PrgGovernor(PLANT, 15), samples).command();
    for (Plant plant : List.of(PLANT, WITHOUT_KERNEL)) {
      double[] labels = new double[samples.size()];
      DecisionBatch decisions = new DecisionBatch(SPEC, samples.size());
      new Shadow(plant, Model.baseline(SPEC), new Budget(budget))
          .evaluate(samples, decisions, labels);
      assertThat(labels).isEqualTo(exact);
      assertAdmissibleOrHeld(samples, decisions);
    }
  }

  /** A spring's modes are a complex pair, and a hardening one's change across its window. */
  @ParameterizedTest
  @CsvSource({"4, 0", "1, 0", "4, 3", "14, 3"})
  void aPlugInPlantGetsTheTextbooksAnswersFromFewerSteps(double damping, double hardening) {
    MeteredPlant spring = new MeteredPlant(new Spring(damping, hardening, 0.02));
    DemandProfile steps = Profiles.ofLevels(1.5, -0.5, 1.05, -1, 1.2, 0);
    Model baseline = Model.baseline(spring.spec());
    long[] work = new long[2];
    List<RunSummary> runs = new ArrayList<>();
    for (Governor governor : List.of(new PrgGovernor(spring, 15), Governors.prg(spring))) {
      long before = spring.left();
      runs.add(new RunSummary(spring, governor, steps));
      work[runs.size() - 1] = before - spring.left();
    }
    assertThat(runs.get(1).rmseAgainst(runs.get(0))).isZero();
    assertThat(work[1]).isLessThan(work[0] / 2);
    assertThat(
            new RunSummary(spring, Governors.guarded(spring, baseline), steps)
                .rmseAgainst(new RunSummary(spring, new GuardedGovernor(spring, baseline), steps)))
        .isLessThan(1e-4);
  }
}

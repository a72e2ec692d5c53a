package io.fleetgov.core.internal.loop;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CommandAuditTest {
  private final CommandAudit audit = new CommandAudit(PLANT);

  @Property(tries = 3, seed = "1")
  void peaksAreThoseOfThePlainPrediction(@ForAll long seed) {
    Random random = new Random(seed);
    SampleBatch samples = new SampleBatch(SPEC, 140);
    double[] commands = new double[140];
    for (int i = 0; i < commands.length; i++) {
      double previousA = random.nextDouble(125, 300);
      samples.set(i, PLANT.equilibrium(previousA), previousA, previousA);
      commands[i] =
          i == 7 ? Double.NaN : SPEC.window().clamp(previousA + random.nextDouble(-60, 60));
    }

    double[][] peaks = audit.peaks(samples, commands);

    Linearisation plain = new Linearisation(SPEC);
    assertThat(peaks[0][7]).isNaN();
    for (int i = 8; i < commands.length; i++) {
      new Predictor(PLANT).linearise(PLANT.equilibrium(samples.previous()[i]), commands[i], plain);
      for (int constraint = 0; constraint < peaks.length; constraint++) {
        assertThat(peaks[constraint][i])
            .isCloseTo(
                plain.peaks[constraint], within(SPEC.constraints().get(constraint).tolerance()));
      }
    }
  }

  @Property(tries = 3, seed = "2")
  void aCommandThatIsClearedWithoutItsOwnTailNeverViolates(@ForAll long seed) {
    Random random = new Random(seed);
    DemandProfile steps = Driving.STEPS.generate(seed, 10, LoadFollowing.DEFAULT, SPEC.window());
    ClosedLoop loop = new ClosedLoop(PLANT, Governors.prg(PLANT), steps, 10);
    SampleBatch samples = new SampleBatch(SPEC, 1_000);
    double[] state = new double[SPEC.stateCount()];
    for (int i = 0; loop.advance(); i++) {
      loop.sample().copyState(0, state);
      samples.set(i, state, loop.sample().previous()[0], random.nextDouble(125, 300));
    }
    Shadow shadow = new Shadow(PLANT, Model.baseline(SPEC));
    DecisionBatch decided = new DecisionBatch(SPEC, 1_000);
    shadow.evaluate(samples, decided, new double[1_000]);
    double[] atTheEdge =
        IntStream.range(0, 1_000)
            .mapToDouble(
                i -> decided.command()[i] + (random.nextBoolean() ? 1 : -1) * shadow.clearReach(i))
            .toArray();

    boolean[] clear = audit.isClearOnHead(samples, atTheEdge);

    double[][] peaks = audit.peaks(samples, atTheEdge);
    assertThat(IntStream.range(0, 1_000).filter(i -> clear[i] && shadow.clearReach(i) > 0))
        .hasSizeGreaterThan(200)
        .noneMatch(i -> SPEC.isViolatedBy(constraint -> peaks[constraint][i]));
  }

  @Test
  void starvationHoldsARiseBackAndSurgeAFall() {
    double[][] steps = {{150, 250}, {290, 130}, {200, 201}, {200, 200}};
    SampleBatch samples = new SampleBatch(SPEC, steps.length);
    IntStream.range(0, steps.length)
        .forEach(i -> samples.set(i, PLANT.equilibrium(steps[i][0]), steps[i][0], steps[i][1]));
    DecisionBatch labels = new DecisionBatch(SPEC, steps.length);
    Governors.prg(PLANT).decide(samples, labels);

    assertThat(audit.binding(samples, labels.command()))
        .containsExactly(0, 1, CommandAudit.NONE, CommandAudit.NONE);
  }
}

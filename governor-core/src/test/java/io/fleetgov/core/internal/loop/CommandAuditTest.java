package io.fleetgov.core.internal.loop;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governors;
import io.fleetgov.core.SampleBatch;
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
  void peaksAreThoseOfThePlainPredictionOrBoundThemBelowTheLimit(@ForAll long seed) {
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
        Fixtures.assertPeak(peaks[constraint][i], plain.peaks[constraint], constraint);
      }
    }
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

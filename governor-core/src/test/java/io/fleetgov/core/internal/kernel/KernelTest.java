package io.fleetgov.core.internal.kernel;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.Fixtures;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The air path's kernel against the plain equations. */
class KernelTest {
  private static final KernelSource SOURCE =
      ((HasKernels) PLANT.newDynamics()).kernels().orElseThrow();
  private static final int STEPS = SPEC.horizonSteps() + 1;

  private final Kernel kernel = SOURCE.newScalarKernel(SPEC.stepS());
  private final double[][][] rows = new double[STEPS][3][1];
  private final Predictor plain = new Predictor(PLANT);

  private void predict(double[] state, double commandA) {
    SampleBatch sample = new SampleBatch(SPEC, 1);
    sample.set(0, state, commandA, commandA);
    kernel.load(0, sample, 0, commandA);
    kernel.run(1, STEPS, rows);
  }

  private Linearisation linearise(double[] state, double commandA) {
    Linearisation result = new Linearisation(SPEC);
    plain.linearise(state, commandA, result);
    return result;
  }

  @Property(tries = 3000, seed = "11")
  void upToItsFirstViolationALaneErrsByUnderAThirdOfWhatIsAllowed(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double commandA = random.nextDouble(100, 320);
    double[] state =
        random.nextBoolean()
            ? Fixtures.anyState(random)
            : Fixtures.randomState(random, SPEC.window().clamp(commandA));
    predict(state, commandA);
    Linearisation exact = linearise(state, commandA);
    double worstShare = 0;
    boolean violated = false;
    for (int step = 0; step < STEPS && !violated; step++) {
      for (int i = 0; i < 3; i++) {
        double share =
            Math.abs(rows[step][i][0] - exact.values[step][i])
                / SPEC.constraints().get(i).tolerance();
        if (Double.isNaN(rows[step][i][0])) {
          assertThat(kernel.hasStrayed(0)).isTrue();
        } else {
          worstShare = Math.max(worstShare, share);
        }
        violated |= exact.values[step][i] > 0;
      }
    }
    assertThat(worstShare).isLessThan(Kernel.ERROR_SHARE_OF_TOLERANCE / 3);
  }

  @Test
  void aPeakIsTheHighestOfTheRows() {
    predict(PLANT.equilibrium(250), 200);
    for (int i = 0; i < 3; i++) {
      int constraint = i;
      assertThat(kernel.peak(i, 0))
          .isEqualTo(
              Arrays.stream(rows).mapToDouble(row -> row[constraint][0]).max().orElseThrow());
    }
    assertThat(kernel.peak(1, 0)).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"2, 90000", "2, 410000", "2, -1", "1, 11100", "1, 3000", "0, NaN", "3, Infinity"})
  void aStateBeyondThePolynomialsStrays(int variable, double value) {
    double[] state = PLANT.equilibrium(200);
    predict(state, 200);
    assertThat(kernel.hasStrayed(0)).isFalse();
    state[variable] = value;
    predict(state, 200);
    assertThat(kernel.hasStrayed(0)).isTrue();
  }
}

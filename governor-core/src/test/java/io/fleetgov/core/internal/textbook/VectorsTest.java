package io.fleetgov.core.internal.textbook;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.CompressorMap;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.Kernel;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Agreement with an independent implementation of docs/design/method.md. */
class VectorsTest {
  @Test
  void equilibriaAgree() throws IOException {
    CompressorMap map = new CompressorMap(new AirPathConstants(AirPathParameters.defaults()));
    List<double[]> rows = Fixtures.vectors("equilibria.csv");
    assertThat(rows).hasSize(5);
    for (double[] row : rows) {
      double[] state = PLANT.equilibrium(row[0]);
      for (int i = 0; i < 4; i++) {
        assertThat(state[i]).isCloseTo(row[1 + i], withinPercentage(1e-6));
      }
      assertThat(map.flowAt(state[1], state[2])).isCloseTo(row[5], withinPercentage(1e-6));
    }
  }

  @Test
  void predictionsAndSensitivitiesAgreeWithinATenthOfEachTolerance() throws IOException {
    Predictor predictor = new Predictor(PLANT);
    Linearisation prediction = new Linearisation(SPEC);
    List<double[]> rows = Fixtures.vectors("predictions.csv");
    assertThat(rows).hasSize(110);
    for (double[] row : rows) {
      predictor.linearise(Arrays.copyOf(row, 4), row[4], prediction);
      int step = (int) row[5];
      for (int i = 0; i < 3; i++) {
        double allowed = SPEC.constraints().get(i).tolerance() / 10;
        assertThat(prediction.values[step][i]).isCloseTo(row[6 + i], within(allowed));
        assertThat(prediction.slopes[step][i]).isCloseTo(row[9 + i], within(allowed));
      }
    }
  }

  @ParameterizedTest(name = "fast: {0}")
  @ValueSource(booleans = {false, true})
  void prgAgreesWithinOneBisectionStep(boolean fast) throws IOException {
    Governor prg = fast ? Governors.prg(PLANT) : new PrgGovernor(PLANT, 15);
    List<double[]> rows = Fixtures.vectors("prg.csv");
    assertThat(rows).hasSize(255);
    for (double[] row : rows) {
      assertThat(Fixtures.decide(prg, Arrays.copyOf(row, 4), row[4], row[5]).command()[0])
          .isCloseTo(row[6], within(Math.abs(row[5] - row[4]) / 16384));
    }
  }

  @ParameterizedTest(name = "fast: {0}")
  @ValueSource(booleans = {false, true})
  void mnnAgreesWithinAHundredthOfAnAmpere(boolean fast) throws IOException {
    List<double[]> rows = Fixtures.vectors("mnn.csv");
    assertThat(rows).hasSize(255);
    for (double[] row : rows) {
      Model model = Fixtures.constantStep(row[6] - row[4], row[7], row[8], row[9]);
      Governor mnn = fast ? Governors.mnn(PLANT, model) : new MnnGovernor(PLANT, model);
      DecisionBatch decision = Fixtures.decide(mnn, Arrays.copyOf(row, 4), row[4], row[5]);
      assertThat(decision.nominal()[0]).isCloseTo(row[6], within(1e-9));
      assertThat(decision.command()[0]).isCloseTo(row[10], within(0.01));
    }
  }

  @Test
  void theKernelsPredictionsAndSlopesAgreeAsClosely() throws IOException {
    Kernel kernel =
        ((HasKernels) PLANT.newDynamics()).kernels().orElseThrow().newScalarKernel(SPEC.stepS());
    SampleBatch sample = new SampleBatch(SPEC, 1);
    double[][][] y = new double[SPEC.horizonSteps() + 1][3][2];
    double nudgeA = 1.75e-5;
    for (double[] row : Fixtures.vectors("predictions.csv")) {
      sample.set(0, Arrays.copyOf(row, 4), row[4], row[4]);
      kernel.load(0, sample, 0, row[4]);
      kernel.load(1, sample, 0, row[4] + nudgeA);
      kernel.run(2, y.length, y);
      for (int i = 0; i < 3; i++) {
        double allowed = SPEC.constraints().get(i).tolerance() / 10;
        double[] pair = y[(int) row[5]][i];
        assertThat(pair[0]).isCloseTo(row[6 + i], within(allowed));
        assertThat((pair[1] - pair[0]) / nudgeA).isCloseTo(row[9 + i], within(allowed));
      }
    }
  }

  @Test
  void theFastGuardsCommandsAreAdmissibleByTheTextbook() throws IOException {
    Governor guarded = Governors.guarded(PLANT, Model.baseline(SPEC));
    Predictor textbook = new Predictor(PLANT);
    for (double[] row : Fixtures.vectors("prg.csv")) {
      double[] state = Arrays.copyOf(row, 4);
      DecisionBatch decision = Fixtures.decide(guarded, state, row[4], row[5]);
      assertThat(textbook.isAdmissible(state, decision.command()[0]))
          .isEqualTo(decision.status()[0] != Status.HELD);
    }
  }

  @Test
  void theDefaultPlantKeepsTheHashThatStoredRecordsCarry() {
    assertThat(SPEC.parameterHash()).isEqualTo("407b130c13f437b2");
  }
}

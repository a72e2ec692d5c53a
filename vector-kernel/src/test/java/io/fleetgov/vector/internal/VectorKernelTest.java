package io.fleetgov.vector.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.airpath.AirPathKernels;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The build runs this twice: with the processor's widest vectors, and with two lanes. */
class VectorKernelTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final KernelSource SOURCE =
      ((HasKernels) PLANT.newDynamics()).kernels().orElseThrow();

  /** Mostly near rest, and some so far off that they stray. */
  private static SampleBatch randomSamples(SplittableRandom random, int size) {
    SampleBatch samples = new SampleBatch(SPEC, size);
    for (int i = 0; i < size; i++) {
      double previousA = random.nextDouble(125, 300);
      double off = random.nextInt(4) == 0 ? 0.6 : 0.01;
      double[] state = PLANT.equilibrium(previousA);
      Arrays.setAll(state, variable -> state[variable] * (1 + random.nextDouble(-off, off)));
      samples.set(i, state, previousA, previousA + random.nextDouble(-30, 30));
    }
    return samples;
  }

  @Test
  void theCoreFindsItForBatches() {
    assertThat(SOURCE.newBatchKernel(SPEC.stepS())).isInstanceOf(VectorKernel.class);
    assertThat(AirPathKernels.vectorWidth()).isEqualTo(VectorKernel.S.length()).isGreaterThan(1);
  }

  @Property(tries = 30, seed = "31")
  void everyLaneHasTheScalarKernelsBits(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = Kernel.LANES) int lanes) {
    SampleBatch samples = randomSamples(new SplittableRandom(seed), lanes);
    assertThat(predict(SOURCE.newBatchKernel(SPEC.stepS()), samples))
        .isEqualTo(predict(SOURCE.newScalarKernel(SPEC.stepS()), samples));
  }

  /** All rows, and then each lane's peaks and whether it strayed. */
  private static double[] predict(Kernel kernel, SampleBatch samples) {
    double[][][] rows = new double[SPEC.horizonSteps() + 1][3][Kernel.LANES];
    for (int lane = 0; lane < samples.size(); lane++) {
      kernel.load(lane, samples, lane, samples.demand()[lane]);
    }
    kernel.run(samples.size(), rows.length, rows);
    DoubleStream ends =
        IntStream.range(0, samples.size())
            .boxed()
            .flatMapToDouble(
                lane ->
                    DoubleStream.of(
                        kernel.peak(0, lane),
                        kernel.peak(1, lane),
                        kernel.peak(2, lane),
                        kernel.hasStrayed(lane) ? 1 : 0));
    return DoubleStream.concat(
            Arrays.stream(rows)
                .flatMap(Arrays::stream)
                .flatMapToDouble(row -> Arrays.stream(row, 0, samples.size())),
            ends)
        .toArray();
  }

  @Test
  void aBatchOnVectorsIsDecidedAsItsSamplesAloneAre() {
    SampleBatch samples = randomSamples(new SplittableRandom(32), 301);
    SampleBatch one = new SampleBatch(SPEC, 1);
    DecisionBatch together = new DecisionBatch(SPEC, samples.size());
    DecisionBatch alone = new DecisionBatch(SPEC, 1);
    double[] state = new double[SPEC.stateCount()];
    for (Governor governor :
        List.of(Governors.prg(PLANT), Governors.guarded(PLANT, Model.baseline(SPEC)))) {
      governor.decide(samples, together);
      for (int i = 0; i < samples.size(); i++) {
        samples.copyState(i, state);
        one.set(0, state, samples.previous()[i], samples.demand()[i]);
        governor.decide(one, alone);
        assertThat(alone.command()[0]).isEqualTo(together.command()[i]);
        assertThat(alone.status()[0]).isEqualTo(together.status()[i]);
      }
      assertThat(together.status()).contains(Status.CONFIRMED, Status.HELD);
    }
  }
}

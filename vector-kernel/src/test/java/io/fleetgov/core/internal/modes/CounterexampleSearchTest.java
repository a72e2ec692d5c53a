package io.fleetgov.core.internal.modes;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.robust.RobustPlant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Looks for a prediction that rises over the early end's bound, from probes on the region's edge.
 * Each covers the whole horizon. With {@code -Pproof} there are 100 million of the default plant.
 * It is in this module for the speed of its kernel.
 */
class CounterexampleSearchTest {
  private static final boolean IS_LONG = Boolean.getBoolean("fleetgov.proof");
  private static final int BATCHES_A_SEED = 50;
  private static final Plant PLANT = new AirPathPlant();

  @Test
  void noPredictionOfTheDefaultPlantRisesOverItsBound() {
    assertThat(search(PLANT, BiasedPlant.NONE, IS_LONG ? 100_000_000 : 25_000)).isLessThan(1);
  }

  @Test
  void noneOfTheRobustPlantDoes() {
    assertThat(search(new RobustPlant(PLANT), 0, IS_LONG ? 5_000_000 : 6_000)).isLessThan(1);
  }

  @Test
  void noneDoesUnderTheCompactTableOfAMicrocontroller() {
    Plant robust = new RobustPlant(PLANT);
    long predictions = IS_LONG || Boolean.getBoolean("fleetgov.ecu.long") ? 5_000_000 : 6_000;

    assertThat(search(FastGovernors.compactEarlyEnd(robust).orElseThrow(), robust, 0, predictions))
        .isLessThan(1);
  }

  @Test
  void noneOfAPlantWithOtherParametersDoes() {
    Plant changed =
        new AirPathPlant(Map.of("manifold_volume_m3", 0.06, "compressor_inertia_kg_m2", 1e-4));
    assertThat(search(changed, BiasedPlant.NONE, IS_LONG ? 2_000_000 : 6_000)).isLessThan(1);
  }

  /** The largest share of its allowance that any prediction used up. */
  private static double search(Plant governed, int biasedState, long predictions) {
    return search(EarlyEnd.of(governed).orElseThrow(), governed, biasedState, predictions);
  }

  private static double search(EarlyEnd test, Plant governed, int biasedState, long predictions) {
    long each = (long) BATCHES_A_SEED * Kernel.LANES;
    long seeds = (predictions + each - 1) / each;
    double used =
        LongStream.range(0, seeds)
            .parallel()
            .mapToDouble(seed -> searchWith(seed, test, governed, biasedState))
            .max()
            .orElseThrow();
    System.out.printf(
        "%d predictions used at most %.3f of %s%n", seeds * each, used, test.allowance);
    return used;
  }

  private static double searchWith(long seed, EarlyEnd test, Plant governed, int biasedState) {
    PlantSpec spec = governed.spec();

    List<Modes> cells = test.table.all();
    RestBound bound = test.newBound();
    BiasedPlant plain =
        new BiasedPlant(governed instanceof RobustPlant ? PLANT : governed, biasedState);
    Kernel kernel =
        ((HasKernels) governed.newDynamics()).kernels().orElseThrow().newBatchKernel(spec.stepS());
    SampleBatch samples = new SampleBatch(spec, Kernel.LANES);
    Probe[] probes = new Probe[Kernel.LANES];
    // The survey's own seed is 1.
    SplittableRandom random = new SplittableRandom(1_000 + seed).split();
    double used = Double.NEGATIVE_INFINITY;
    for (int batch = 0; batch < BATCHES_A_SEED; batch++) {
      for (int lane = 0; lane < probes.length; lane++) {
        probes[lane] = Probe.draw(test.table, cells.get(random.nextInt(cells.size())), random);
        samples.set(lane, probes[lane].state(), 0, 0);
        kernel.load(lane, samples, lane, probes[lane].command());
      }
      kernel.run(probes.length, spec.horizonSteps() + 1, null);
      for (int lane = 0; lane < probes.length; lane++) {
        Probe probe = probes[lane];
        double excess =
            kernel.hasStrayed(lane)
                ? AllowanceSurvey.excess(plain, bound, probe)
                : excess(kernel, lane, bound, probe);
        used = Math.max(used, 1 + excess / test.allowance.at(probe.sizeSquared()));
      }
    }
    return used;
  }

  private static double excess(Kernel kernel, int lane, RestBound bound, Probe probe) {
    double excess =
        bound.find(probe.state(), probe.command()) ? Double.NEGATIVE_INFINITY : Double.NaN;
    for (int i = 0; i < probe.cell().values.length; i++) {
      excess = Math.max(excess, (kernel.peak(i, lane) - bound.of(i)) / -probe.cell().values[i]);
    }
    return excess;
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;

/**
 * Each constraint's highest value under given commands, from a kernel. It belongs to one thread.
 */
public final class KernelPeaks {
  private final PlantSpec spec;
  private final int shortHorizonSteps;
  private final Kernel scalarKernel;
  private final Kernel batchKernel;
  private final int[] rows = new int[Kernel.LANES];

  KernelPeaks(Plant plant, KernelSource source) {
    spec = plant.spec();
    shortHorizonSteps = source.shortHorizonSteps();
    scalarKernel = source.newScalarKernel(spec.stepS());
    batchKernel = source.newBatchKernel(spec.stepS());
  }

  /**
   * Fills {@code peaks}, by constraint and sample, where a command is not NaN and the kernel does
   * not stray. The other places stay as they are.
   */
  public void overHorizon(SampleBatch samples, double[] commands, double[][] peaks) {
    predict(spec.horizonSteps() + 1, samples, commands, peaks);
  }

  /** The same over the first steps, which hold the rows that bind. */
  public void overShortHorizon(SampleBatch samples, double[] commands, double[][] peaks) {
    predict(shortHorizonSteps, samples, commands, peaks);
  }

  private void predict(int steps, SampleBatch samples, double[] commands, double[][] peaks) {
    Kernel kernel = samples.size() == 1 ? scalarKernel : batchKernel;
    for (int row = 0; row < samples.size(); ) {
      int lanes = 0;
      for (; row < samples.size() && lanes < Kernel.LANES; row++) {
        if (!Double.isNaN(commands[row])) {
          rows[lanes] = row;
          kernel.load(lanes++, samples, row, commands[row]);
        }
      }
      if (lanes > 0) {
        kernel.run(lanes, steps, null);
      }
      for (int lane = 0; lane < lanes; lane++) {
        for (int constraint = 0;
            constraint < peaks.length && !kernel.hasStrayed(lane);
            constraint++) {
          peaks[constraint][rows[lane]] = kernel.peak(constraint, lane);
        }
      }
    }
  }
}

package io.fleetgov.core.internal.robust;

import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import org.jspecify.annotations.Nullable;

/** Biased kernels, with each sample's margins added to their constraints. */
record TightenedKernels(KernelSource biased, int firstMarginColumn, int constraints)
    implements KernelSource {
  @Override
  public Kernel newScalarKernel(double stepS) {
    return new Tightened(biased.newScalarKernel(stepS), firstMarginColumn, constraints);
  }

  @Override
  public Kernel newBatchKernel(double stepS) {
    return new Tightened(biased.newBatchKernel(stepS), firstMarginColumn, constraints);
  }

  @Override
  public KernelSource withBias() {
    return this;
  }

  private static final class Tightened implements Kernel {
    private final Kernel kernel;
    private final int firstMarginColumn;

    /** By constraint and lane. */
    private final double[][] margins;

    Tightened(Kernel kernel, int firstMarginColumn, int constraints) {
      this.kernel = kernel;
      this.firstMarginColumn = firstMarginColumn;
      margins = new double[constraints][LANES];
    }

    @Override
    public void load(int lane, SampleBatch samples, int sample, double command) {
      kernel.load(lane, samples, sample, command);
      for (int constraint = 0; constraint < margins.length; constraint++) {
        margins[constraint][lane] = samples.state(firstMarginColumn + constraint)[sample];
      }
    }

    @Override
    public void run(int lanes, int stepCount, double @Nullable [][][] rows) {
      kernel.run(lanes, stepCount, rows);
      for (int step = 0; rows != null && step < stepCount; step++) {
        for (int constraint = 0; constraint < margins.length; constraint++) {
          for (int lane = 0; lane < lanes; lane++) {
            rows[step][constraint][lane] += margins[constraint][lane];
          }
        }
      }
    }

    @Override
    public double peak(int constraint, int lane) {
      return kernel.peak(constraint, lane) + margins[constraint][lane];
    }

    @Override
    public boolean hasStrayed(int lane) {
      return kernel.hasStrayed(lane);
    }

    @Override
    public void copyState(int lane, double[] state) {
      kernel.copyState(lane, state);
    }

    @Override
    public void move(int fromLane, int toLane) {
      kernel.move(fromLane, toLane);
      for (double[] margin : margins) {
        margin[toLane] = margin[fromLane];
      }
    }
  }
}

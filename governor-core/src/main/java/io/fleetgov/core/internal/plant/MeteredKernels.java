package io.fleetgov.core.internal.plant;

import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Kernels that tell a meter of their steps, in evaluations of the plain equations. */
record MeteredKernels(KernelSource source, LongConsumer meter) implements KernelSource {
  /** About so many of a lane's steps take the time of one evaluation, with AVX-512. */
  private static final int STEPS_AN_EVALUATION = 12;

  @Override
  public Kernel newScalarKernel(double stepS) {
    return new Metered(source.newScalarKernel(stepS), meter);
  }

  @Override
  public Kernel newBatchKernel(double stepS) {
    return new Metered(source.newBatchKernel(stepS), meter);
  }

  @Override
  public KernelSource withBias() {
    return new MeteredKernels(source.withBias(), meter);
  }

  private record Metered(Kernel kernel, LongConsumer meter) implements Kernel {
    @Override
    public void run(int lanes, int stepCount, double @Nullable [][][] rows) {
      meter.accept(1 + lanes * stepCount / STEPS_AN_EVALUATION);
      kernel.run(lanes, stepCount, rows);
    }

    @Override
    public void load(int lane, SampleBatch samples, int sample, double command) {
      kernel.load(lane, samples, sample, command);
    }

    @Override
    public double peak(int constraint, int lane) {
      return kernel.peak(constraint, lane);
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
    }
  }
}

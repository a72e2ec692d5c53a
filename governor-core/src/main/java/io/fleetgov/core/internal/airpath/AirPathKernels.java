package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import java.util.Optional;
import java.util.ServiceLoader;

/** The air path's kernels, and what is known of its predictions' tails. */
public final class AirPathKernels implements KernelSource {
  private static final Optional<VectorKernels> VECTORS =
      Hardware.HAS_VECTOR_MODULE
          ? ServiceLoader.load(VectorKernels.class, VectorKernels.class.getClassLoader())
              .findFirst()
              .filter(kernels -> kernels.width() > 1)
          : Optional.empty();

  /** In driving, an inadmissible command shows within 22 steps. */
  private static final int HEAD_STEPS = 32;

  // By constraint, per A and per A^2. KernelTest checks them across the envelope.
  private static final double[] TAIL_SLOPES = {0.025, 4_500, 1_500};
  private static final double[] TAIL_CURVATURES = {6e-4, 180, 60};
  private static final double TAIL_REACH_A = 10;

  private final KernelCoefficients coefficients;

  AirPathKernels(AirPathConstants constants) {
    coefficients = new KernelCoefficients(constants);
  }

  /** Doubles in a vector of the batch kernel: 1 for the scalar fallback. */
  public static int vectorWidth() {
    return VECTORS.map(VectorKernels::width).orElse(1);
  }

  @Override
  public Kernel newScalarKernel(double stepS) {
    return new ScalarKernel(coefficients, stepS);
  }

  @Override
  public Kernel newBatchKernel(double stepS) {
    return VECTORS
        .map(kernels -> kernels.newKernel(coefficients, stepS))
        .orElseGet(() -> newScalarKernel(stepS));
  }

  @Override
  public int headSteps() {
    return HEAD_STEPS;
  }

  @Override
  public double tailReach() {
    return TAIL_REACH_A;
  }

  @Override
  public double tailSlope(int constraint) {
    return TAIL_SLOPES[constraint];
  }

  @Override
  public double tailCurvature(int constraint) {
    return TAIL_CURVATURES[constraint];
  }
}

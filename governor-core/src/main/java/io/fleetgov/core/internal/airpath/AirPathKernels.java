package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.PaperScale;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.kernel.KernelSurvey;
import io.fleetgov.core.internal.kernel.TailBounds;
import java.util.List;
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
  private static final int SHORT_HORIZON_STEPS = 32;

  /** Of the default parameters, per A and per A^2. KernelTest checks them across the envelope. */
  private static final TailBounds DEFAULT_BOUNDS =
      new TailBounds(10, List.of(0.025, 4_500.0, 1_500.0), List.of(6e-4, 180.0, 60.0));

  private final KernelCoefficients coefficients;
  private final TailBounds bounds;

  private AirPathKernels(KernelCoefficients coefficients, TailBounds bounds) {
    this.coefficients = coefficients;
    this.bounds = bounds;
  }

  /** For the default parameters, or for others if a survey bears the kernel out. */
  public static Optional<KernelSource> of(
      Plant plant, AirPathConstants constants, boolean hasDefaults) {
    KernelCoefficients coefficients = new KernelCoefficients(constants, false);
    if (hasDefaults) {
      return Optional.of(new AirPathKernels(coefficients, DEFAULT_BOUNDS));
    }
    TailBounds unknown =
        new TailBounds(
            PaperScale.distance(DEFAULT_BOUNDS.reach(), plant.spec()), List.of(), List.of());
    return KernelSurvey.measure(plant, new AirPathKernels(coefficients, unknown))
        .map(measured -> new AirPathKernels(coefficients, measured));
  }

  @Override
  public KernelSource withBias() {
    return new AirPathKernels(new KernelCoefficients(coefficients.constants, true), bounds);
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
  public int shortHorizonSteps() {
    return SHORT_HORIZON_STEPS;
  }

  @Override
  public double tailReach() {
    return bounds.reach();
  }

  @Override
  public double tailSlope(int constraint) {
    return bounds.slopes().get(constraint);
  }

  @Override
  public double tailCurvature(int constraint) {
    return bounds.curvatures().get(constraint);
  }
}

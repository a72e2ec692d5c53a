package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.kernel.KernelSurvey;
import java.util.Optional;
import java.util.ServiceLoader;

/** The air path's kernels. */
public final class AirPathKernels implements KernelSource {
  private static final Optional<VectorKernels> VECTORS =
      Hardware.HAS_VECTOR_MODULE
          ? ServiceLoader.load(VectorKernels.class, VectorKernels.class.getClassLoader())
              .findFirst()
              .filter(kernels -> kernels.width() > 1)
          : Optional.empty();

  private final PlantSpec plant;
  private final KernelCoefficients coefficients;

  private AirPathKernels(AirPathConstants constants, PlantSpec plant, boolean biased) {
    this.plant = plant;
    coefficients = new KernelCoefficients(constants, plant, biased);
  }

  /** For the default parameters, or for others if a survey bears the kernel out. */
  public static Optional<KernelSource> of(
      Plant plant, AirPathConstants constants, boolean hasDefaults) {
    KernelSource source = new AirPathKernels(constants, plant.spec(), false);
    return hasDefaults || KernelSurvey.bearsOut(plant, source)
        ? Optional.of(source)
        : Optional.empty();
  }

  @Override
  public KernelSource withBias() {
    return new AirPathKernels(coefficients.constants, plant, true);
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
}

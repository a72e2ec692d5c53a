package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.kernel.Kernel;

/** The service by which the module {@code vector-kernel} offers its kernel. */
public interface VectorKernels {
  /** Doubles in a vector on this processor. */
  int width();

  Kernel newKernel(KernelCoefficients coefficients, double stepS);
}

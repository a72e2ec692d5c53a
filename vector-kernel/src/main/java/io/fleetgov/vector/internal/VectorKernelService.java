package io.fleetgov.vector.internal;

import io.fleetgov.core.internal.airpath.KernelCoefficients;
import io.fleetgov.core.internal.airpath.VectorKernels;
import io.fleetgov.core.internal.kernel.Kernel;

/** Offers the {@link VectorKernel}. The core asks only if the JVM has the vector module. */
public final class VectorKernelService implements VectorKernels {
  @Override
  public int width() {
    return VectorKernel.S.length();
  }

  @Override
  public Kernel newKernel(KernelCoefficients coefficients, double stepS) {
    return new VectorKernel(coefficients, stepS);
  }
}

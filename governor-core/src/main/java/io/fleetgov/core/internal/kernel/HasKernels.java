package io.fleetgov.core.internal.kernel;

/** {@link io.fleetgov.core.Dynamics} that come with kernels, and so get the tuned governors. */
public interface HasKernels {
  KernelSource kernels();
}

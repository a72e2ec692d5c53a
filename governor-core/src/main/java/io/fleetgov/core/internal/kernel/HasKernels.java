package io.fleetgov.core.internal.kernel;

import java.util.Optional;

/** {@link io.fleetgov.core.Dynamics} that come with kernels, and so get the fast governors. */
public interface HasKernels {
  /** Empty where no kernel is true to the plant's parameters. */
  Optional<KernelSource> kernels();
}

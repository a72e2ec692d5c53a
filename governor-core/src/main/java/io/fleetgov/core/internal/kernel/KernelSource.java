package io.fleetgov.core.internal.kernel;

/** Makes a plant's kernels. */
public interface KernelSource {
  /** For a sample or two. It needs no warm-up to be quick, and never allocates. */
  Kernel newScalarKernel(double stepS);

  /** For batches. It gives the same bits as the scalar one. */
  Kernel newBatchKernel(double stepS);

  /**
   * Kernels whose samples have one more column after the state: a bias on the rate of the plant's
   * {@link io.fleetgov.core.Uncertainty#biasedState}.
   */
  KernelSource withBias();
}

package io.fleetgov.core.internal.kernel;

/** A plant's kernels, and what the fast governors need to know of its predictions. */
public interface KernelSource {
  /** For a sample or two. It needs no warm-up to be quick, and never allocates. */
  Kernel newScalarKernel(double stepS);

  /** For batches. It gives the same bits as the scalar one. */
  Kernel newBatchKernel(double stepS);

  /**
   * How many steps at the start of a prediction hold the rows that bind, nearly always. The steps
   * after them are the <em>tail</em>.
   */
  int shortHorizonSteps();

  /**
   * How far from a command the two bounds below hold, if its prediction is admissible and does not
   * stray. They only decide whether an answer is the textbook's. No command's safety rests on them.
   */
  double tailReach();

  /** A bound on {@code |dy / dv|} in the tail. */
  double tailSlope(int constraint);

  /** A bound on {@code -d2y / dv2} in the tail. */
  double tailCurvature(int constraint);

  /**
   * Kernels whose samples have one more column after the state: a bias on the rate of the plant's
   * {@link io.fleetgov.core.Uncertainty#biasedState}.
   */
  KernelSource withBias();
}

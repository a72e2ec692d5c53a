package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.SampleBatch;
import org.jspecify.annotations.Nullable;

/**
 * Predicts a plant in <em>lanes</em>, each a state with a command held. It belongs to one thread.
 *
 * <p>A kernel may approximate the plant's equations, by up to {@link #ERROR_SHARE_OF_TOLERANCE}. A
 * lane's numbers depend on that lane alone. One that leaves the range of the approximation
 * <em>strays</em>: its values are NaN from then on.
 */
public interface Kernel {
  /** How many lanes a kernel has. Their arrays together fit a first-level cache. */
  int LANES = 128;

  /** Until a lane violates, its values differ from the plain ones by less than this. */
  double ERROR_SHARE_OF_TOLERANCE = 0.01;

  /** Puts a lane at step 0. */
  void load(int lane, SampleBatch samples, int sample, double command);

  /**
   * Covers the next steps of the first {@code lanes} lanes.
   *
   * @param rows if given, takes the constraints' values by step, constraint and lane
   */
  void run(int lanes, int stepCount, double @Nullable [][][] rows);

  /** A constraint's highest value in the last run, up to where the lane strayed. */
  double peak(int constraint, int lane);

  boolean hasStrayed(int lane);
}

package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.Interval;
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

  /**
   * Until a lane violates, an approximating kernel's values differ from the plain ones by less than
   * this.
   */
  double ERROR_SHARE_OF_TOLERANCE = 0.01;

  /** Puts a lane at step 0. */
  void load(int lane, SampleBatch samples, int sample, double command);

  /**
   * The same, and gives the next lane a neighbouring command, so that the two lanes' difference
   * tells the slopes. That costs what sensitivities would, and needs no code.
   *
   * @return the distance between the two commands
   */
  default double loadPair(
      int lane, SampleBatch samples, int sample, double command, Interval window) {
    // Rounding spoils a slope taken over much less, and curvature over much more.
    double nudged = command + 1e-7 * window.width();
    load(lane, samples, sample, command);
    load(lane + 1, samples, sample, nudged);
    return nudged - command;
  }

  /**
   * Covers the next steps of the first {@code lanes} lanes.
   *
   * @param rows if given, takes the constraints' values by step, constraint and lane
   */
  void run(int lanes, int stepCount, double @Nullable [][][] rows);

  /** A constraint's highest value in the last run, up to where the lane strayed. */
  double peak(int constraint, int lane);

  boolean hasStrayed(int lane);

  /** Overwrites the variables that move with their values at the first step not yet covered. */
  void copyState(int lane, double[] state);

  /** Lets a prediction go on in another lane, so that those still running lie side by side. */
  void move(int fromLane, int toLane);
}

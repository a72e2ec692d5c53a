package io.fleetgov.stream.internal;

import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import java.time.Duration;

/**
 * How a stream governor treats frames.
 *
 * @param memory how long the state of an idle vehicle or trip is kept. A sample that is sent again
 *     later than this counts as new.
 */
public record GovernorSettings(
    StateEstimation estimation, Sampling sampling, Duration memory, GovernorListener listener) {
  public static final Duration DEFAULT_MEMORY = Duration.ofDays(30);

  public GovernorSettings(StateEstimation estimation, Sampling sampling) {
    this(estimation, sampling, DEFAULT_MEMORY, GovernorListener.NONE);
  }

  boolean hasKernel() {
    return FastGovernors.of(estimation.governed()).isPresent();
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.stream.internal.registry.RegistryApi;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a stream governor treats frames.
 *
 * @param memory how long the state of an idle vehicle or trip is kept. A sample that is sent again
 *     later than this counts as new.
 * @param registry where the schemas of frames in Confluent's framing are, if there are such frames
 */
public record GovernorSettings(
    StateEstimation estimation,
    Budget budget,
    Sampling sampling,
    Duration memory,
    GovernorListener listener,
    @Nullable RegistryApi registry) {
  public static final Duration DEFAULT_MEMORY = Duration.ofDays(30);

  public GovernorSettings(StateEstimation estimation, Sampling sampling) {
    this(estimation, Budget.NONE, sampling);
  }

  public GovernorSettings(StateEstimation estimation, Budget budget, Sampling sampling) {
    this(estimation, budget, sampling, DEFAULT_MEMORY, GovernorListener.NONE, null);
  }

  boolean hasKernel() {
    return FastGovernors.hasKernel(estimation.governed());
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.core.internal.tuned.TunedGovernors;
import java.time.Duration;

/**
 * How a stream governor treats frames.
 *
 * @param memory how long the state of an idle vehicle or trip is kept. A sample that is sent again
 *     later than this counts as new.
 */
public record Governing(
    Feedback feedback, Sampling sampling, Duration memory, GovernorListener listener) {
  public static final Duration DEFAULT_MEMORY = Duration.ofDays(30);

  public Governing(Feedback feedback, Sampling sampling) {
    this(feedback, sampling, DEFAULT_MEMORY, GovernorListener.NONE);
  }

  boolean hasKernel() {
    return TunedGovernors.of(feedback.governed()).isPresent();
  }
}

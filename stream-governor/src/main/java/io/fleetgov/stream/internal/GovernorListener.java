package io.fleetgov.stream.internal;

import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Summary;

/**
 * Hears of the work done, on any stream thread. Work that a crash undoes is done and heard again.
 */
public interface GovernorListener {
  GovernorListener NONE = new GovernorListener() {};

  default void decided(Summary frame, long tookNs) {}

  default void refused(Counts letter) {}

  /** An entry of a store could not be read. */
  default void lostState() {}
}

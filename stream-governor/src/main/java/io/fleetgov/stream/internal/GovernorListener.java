package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;

/**
 * Hears of the work done, on any stream thread. Work that a crash undoes is done and heard again.
 */
public interface GovernorListener {
  GovernorListener NONE = new GovernorListener() {};

  /** {@code noted} has the faults that go in the record's header. */
  default void decided(DecisionFrame decisions, FrameFaults noted, long tookNs) {}

  default void refused(DeadLetter letter, FrameFaults noted) {}

  /** An entry of a store could not be read. */
  default void lostState() {}
}

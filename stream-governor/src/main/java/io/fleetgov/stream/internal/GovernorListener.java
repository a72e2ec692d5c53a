package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;

/**
 * Hears of the work done, on any stream thread. Work that a crash undoes is done and heard again.
 */
public interface GovernorListener {
  GovernorListener NONE = new GovernorListener() {};

  default void decided(DecisionFrame decisions, long tookNs) {}

  default void refused(DeadLetter letter) {}
}

package io.fleetgov.logs.internal.signals;

import io.fleetgov.core.Interval;

/**
 * One of the things that a recording measures or commands.
 *
 * @param name for messages
 * @param trusted nothing is interpolated from a value outside it
 */
public record Signal(String name, Kind kind, Interval trusted) {
  /** What a signal does between its samples. */
  public enum Kind {
    /** It is interpolated, and the fastest of these gives the common times. */
    MEASURED,
    /** It is interpolated, and only goes along with others, as a road's grade does. */
    SECONDARY,
    /** It is held. A logger may store it only when it changes. */
    COMMANDED,
    /** It is held, but a sensor reads it, so that its values may never repeat. */
    APPLIED
  }

  boolean isHeld() {
    return kind == Kind.COMMANDED || kind == Kind.APPLIED;
  }
}

package io.fleetgov.producers.internal.files;

import java.util.Locale;

/** Where a log's integrator comes from. */
public enum StateSource {
  LOGGED,
  /** Exactly, from the motor's voltage. */
  RECOVERED,
  ESTIMATED;

  /** As files and results have it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

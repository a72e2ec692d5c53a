package io.fleetgov.logs.internal.files;

import java.util.Locale;

/** Where the state that a log may lack comes from. */
public enum StateSource {
  LOGGED,
  /** Exactly, from another column. */
  RECOVERED,
  ESTIMATED;

  /** As files and results have it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

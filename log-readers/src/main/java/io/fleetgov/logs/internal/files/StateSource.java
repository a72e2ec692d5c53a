package io.fleetgov.logs.internal.files;

import java.util.Locale;

/** Where the state that a log may lack comes from. */
public enum StateSource {
  LOGGED,
  /** Exactly, from another column. */
  RECOVERED,
  ESTIMATED;

  /** Begins a trip's name, as that is the one mark which reaches every decision and dataset row. */
  public static final String ESTIMATED_TRIP = "log-estimated-";

  /** As files and results have it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

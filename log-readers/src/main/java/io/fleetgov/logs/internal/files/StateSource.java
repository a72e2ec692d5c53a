package io.fleetgov.logs.internal.files;

import java.util.Locale;

/** Where a log's state comes from. */
public enum StateSource {
  LOGGED,
  /** Only the controller's own state is missing, and follows from the controller's output. */
  RECOVERED,
  ESTIMATED;

  /** As files and results have it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

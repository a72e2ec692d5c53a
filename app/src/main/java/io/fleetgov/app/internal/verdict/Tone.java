package io.fleetgov.app.internal.verdict;

import java.util.Locale;

/** How much a finding asks of its reader, from least to most. It chooses the colour. */
public enum Tone {
  PLAIN,
  GOOD,
  /** Amber: worth knowing, and it can wait. */
  WATCH,
  /** Red: someone must act. */
  ACT;

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package io.fleetgov.core;

/** How a command came about. Later versions may add values. */
public enum Status {
  /** The demand equals the previous command, so there was nothing to decide. */
  STEADY,
  /** The governor makes no prediction at its command, which may therefore be unsafe. */
  UNCHECKED,
  /** A prediction confirmed the governor's own answer. */
  CONFIRMED,
  /** The guard replaced the proposal by a corrected command, which a prediction confirmed. */
  CORRECTED,
  /** The guard ran out of predictions and took the exact governor's command. */
  FALLBACK,
  /**
   * The previous command is held, as no command was admissible, or none was confirmed within a
   * budget.
   */
  HELD,
  /** The sample lies outside the plant's envelope and was not evaluated in shadow. */
  OUTSIDE_ENVELOPE
}

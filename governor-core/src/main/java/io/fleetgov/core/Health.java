package io.fleetgov.core;

/**
 * What a {@link Supervisor} has to say of a sample. It is {@link #OK} throughout a healthy run, so
 * any other value can raise an alarm. Later versions may add values.
 */
public enum Health {
  /** The governor decided. That includes holding a command while it rides a margin. */
  OK,
  /** The time, a state, the previous command or the demand is NaN or infinite. */
  NOT_FINITE,
  /** A state or the previous command is outside the range in which the equations hold. */
  OUTSIDE_ENVELOPE,
  /** A measurement is far from what the estimator expected. Only a robust supervisor can tell. */
  IMPLAUSIBLE,
  /** The state is already past a limit, and no command is admissible. */
  VIOLATING,
  /** No command has been admissible for a whole horizon, and holding is predicted to violate. */
  STUCK,
  /** The demand is below the plant's window. */
  DEMAND_BELOW_WINDOW,
  /** The demand is above the plant's window. */
  DEMAND_ABOVE_WINDOW
}

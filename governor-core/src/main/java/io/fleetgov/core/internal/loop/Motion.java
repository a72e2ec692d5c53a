package io.fleetgov.core.internal.loop;

/**
 * What really happens in a simulation. It need not follow the equations that a governor predicts
 * by.
 */
public interface Motion {
  /** Writes the state in the governor's terms, free of noise. */
  void copyState(double[] state);

  /** Writes the constraints' true values under a command. */
  void constraints(double command, double[] values);

  /** Moves on by one sample. */
  void hold(double command);
}

package io.fleetgov.core;

/**
 * A plant's equations. Results go into the caller's arrays, so an instance may keep scratch values
 * and belongs to one thread.
 *
 * <p>A <em>sensitivity</em> is the derivative of the state with respect to a command that has been
 * held since the prediction began.
 */
public interface Dynamics {
  /** Writes {@code f(x, v)}, the state's rate of change. */
  void rates(double[] state, double command, double[] rates);

  /** Writes {@code df/dx S + df/dv}, the sensitivity's rate of change. */
  void sensitivityRates(double[] state, double[] sensitivity, double command, double[] rates);

  /** Writes {@code y(x, v)}, the constraints' values. */
  void constraints(double[] state, double command, double[] values);

  /** Writes {@code dy/dx S + dy/dv}, the constraints' derivatives with respect to the command. */
  void constraintSlopes(double[] state, double[] sensitivity, double command, double[] slopes);

  /** Writes the constraints' values at the command's equilibrium. */
  void steadyConstraints(double command, double[] values);
}

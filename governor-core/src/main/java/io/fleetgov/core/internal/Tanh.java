package io.fleetgov.core.internal;

/** The hidden units' activation. */
public final class Tanh {
  private Tanh() {}

  /**
   * Within 1e-15 of {@link Math#tanh}, which on JDK 17 is a native call that dominates training.
   */
  public static double of(double x) {
    return 1 - 2 / (Math.exp(2 * x) + 1);
  }
}

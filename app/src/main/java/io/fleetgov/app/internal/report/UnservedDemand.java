package io.fleetgov.app.internal.report;

/** The part of the demands that lay outside the window. */
public final class UnservedDemand {
  private long samples;
  private double meanA;
  private double worstA;

  /** Positive above the window, negative below it, and 0 inside. */
  public void add(double unservedA) {
    if (unservedA != 0) {
      samples++;
      // A running mean, since a faulty sender's demands could overflow a sum.
      meanA += (Math.abs(unservedA) - meanA) / samples;
      worstA = Math.abs(unservedA) > Math.abs(worstA) ? unservedA : worstA;
    }
  }

  public Figures figures() {
    return new Figures()
        .with("demands_clamped", samples)
        .with("unserved_mean_a", meanA)
        .with("unserved_worst_a", worstA);
  }
}

package io.fleetgov.fleet.internal.summary;

import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;

/** The part of the demands that lay outside the window. */
public final class UnservedDemand {
  private long samples;
  private double meanA;
  private double worstA;

  /** Positive above the window, negative below it, and 0 inside. */
  public void add(double unservedA) {
    if (unservedA != 0) {
      add(1, Math.abs(unservedA), unservedA);
    }
  }

  public long samples() {
    return samples;
  }

  public double meanA() {
    return meanA;
  }

  public double worstA() {
    return worstA;
  }

  void addAll(UnservedDemand other) {
    if (other.samples > 0) {
      add(other.samples, other.meanA, other.worstA);
    }
  }

  void write(Packer out) {
    out.whole(samples).real(meanA).real(worstA);
  }

  void read(Unpacker in) {
    add(in.whole(), in.real(), in.real());
  }

  private void add(long more, double theirMeanA, double theirWorstA) {
    samples += more;
    // A running mean, since a faulty sender's demands could overflow a sum.
    meanA += (theirMeanA - meanA) * ((double) more / samples);
    int order = Double.compare(Math.abs(theirWorstA), Math.abs(worstA));
    worstA = order > 0 || (order == 0 && theirWorstA > 0) ? theirWorstA : worstA;
  }
}

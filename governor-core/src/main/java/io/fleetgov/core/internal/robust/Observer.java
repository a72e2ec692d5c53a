package io.fleetgov.core.internal.robust;

import io.fleetgov.core.SampleBatch;

/** Turns one vehicle's measurements, taken in order, into the samples that its governor sees. */
public interface Observer {
  /** Fills sample {@code index} of a batch. */
  void observe(
      double timeS,
      double[] measured,
      double previous,
      double demand,
      SampleBatch samples,
      int index);
}

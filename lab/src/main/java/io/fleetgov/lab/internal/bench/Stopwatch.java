package io.fleetgov.lab.internal.bench;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;

/** A governor, and the time that it has spent deciding. */
final class Stopwatch {
  final DecisionBatch decisions;

  private final Governor governor;
  private long elapsedNs;
  private long samples;

  Stopwatch(PlantSpec plant, Governor governor) {
    this.governor = governor;
    decisions = new DecisionBatch(plant, Workload.BATCH_SAMPLES);
  }

  /** Returns this batch's time. */
  long decideNs(SampleBatch batch) {
    long startNs = System.nanoTime();
    governor.decide(batch, decisions);
    long batchNs = System.nanoTime() - startNs;
    elapsedNs += batchNs;
    samples += batch.size();
    return batchNs;
  }

  void reset() {
    elapsedNs = 0;
    samples = 0;
  }

  double usPerSample() {
    return elapsedNs / 1e3 / samples;
  }
}

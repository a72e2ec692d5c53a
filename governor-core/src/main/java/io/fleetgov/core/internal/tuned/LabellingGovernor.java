package io.fleetgov.core.internal.tuned;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.SampleBatch;

/** The guarded governor and the PRG on the same samples, so that they can share predictions. */
public interface LabellingGovernor {
  void decide(SampleBatch samples, DecisionBatch decisions, DecisionBatch labels);
}

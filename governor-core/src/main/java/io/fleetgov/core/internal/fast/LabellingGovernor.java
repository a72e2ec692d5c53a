package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.SampleBatch;

/** The guarded governor and the PRG on the same samples, so that they can share predictions. */
public interface LabellingGovernor {
  /**
   * Decides and labels.
   *
   * @param clearReach is raised, by sample, to the distance from the guarded command within which
   *     no command can violate after the short horizon
   */
  void decide(
      SampleBatch samples, DecisionBatch decisions, DecisionBatch labels, double[] clearReach);
}

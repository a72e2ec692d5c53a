package io.fleetgov.fleet.internal.stages;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Performance;

/** How a model compares with another on the same samples, by the margins that the stages allow. */
public enum Rating {
  CLOSER,
  ALIKE,
  FURTHER;

  /** By the RMS gap between the command and the label. */
  public static Rating ofCommands(Performance own, Performance other, PlantSpec plant) {
    return by(Measure.COMMAND_RMSE, own, other, plant);
  }

  /** By the mean gap between the proposal and the label. */
  public static Rating ofProposals(Performance own, Performance other, PlantSpec plant) {
    return by(Measure.PROPOSAL_GAP, own, other, plant);
  }

  private static Rating by(Measure measure, Performance own, Performance other, PlantSpec plant) {
    double ownGap = measure.of(measure.sumOf(own), own.activeSamples());
    double otherGap = measure.of(measure.sumOf(other), other.activeSamples());
    if (!(ownGap <= measure.limit(otherGap, plant))) {
      return FURTHER;
    }
    return otherGap > measure.limit(ownGap, plant) ? CLOSER : ALIKE;
  }
}

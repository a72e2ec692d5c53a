package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import java.util.List;

/** How the labels that a log brings compare with this plant's PRG. */
public final class LabelAgreement {
  private final double toleranceA;
  private long compared;
  private long differing;
  private double largestDifferenceA;

  public LabelAgreement(double toleranceA) {
    this.toleranceA = toleranceA;
  }

  /** {@code givenA} has NaN where the log has no label. */
  public void add(List<Double> givenA, DecisionFrame decisions) {
    for (int i = 0; i < givenA.size(); i++) {
      if (!givenA.get(i).isNaN() && DecisionRecords.isInsideEnvelope(decisions, i)) {
        double differenceA = Math.abs(givenA.get(i) - decisions.getLabelA().get(i));
        compared++;
        differing += differenceA > toleranceA ? 1 : 0;
        largestDifferenceA = Math.max(largestDifferenceA, differenceA);
      }
    }
  }

  public long compared() {
    return compared;
  }

  public long differing() {
    return differing;
  }

  public double largestDifferenceA() {
    return largestDifferenceA;
  }
}

package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.supervision.ViolationCheck;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Arrays;
import java.util.List;

/**
 * Sums of how one model did on labelled frames. All but {@link #samples} are over active samples.
 */
public final class Performance {
  /**
   * In steady margins. Every good MNN-RG grazes its limits on unseen driving, and the guard then
   * corrects it. A violation past this is deep.
   */
  public static final double GRAZE = ViolationCheck.GRAZE;

  /** A proposal stalls if it makes less than this share of the label's step. */
  private static final double STALL_SHARE = 0.1;

  /** Of the window. A label that moves less leaves nothing to stall on. */
  private static final double LEAST_STEP_SHARE = 1e-4;

  public final Rms nominalGap = new Rms();
  public final Rms proposalGap = new Rms();
  public final Rms commandGap = new Rms();

  /** That of a nominal which keeps the previous command. */
  public final Rms noNetworkGap = new Rms();

  public final GapSpread nominalSpread = new GapSpread();
  public final GapSpread proposalSpread = new GapSpread();

  private final PlantSpec plant;
  private final long[] violationsByConstraint;
  private final double[] deepest;
  private final long[] statuses = new long[Counts.STATUSES.size()];
  private double proposalGapSumA;
  private long samples;
  private long violations;
  private long deepViolations;
  private long stalls;
  private long predictions;
  private double commandWorstA = Double.NaN;
  private boolean hasRbar;

  public Performance(PlantSpec plant) {
    this.plant = plant;
    violationsByConstraint = new long[plant.constraintCount()];
    deepest = new double[plant.constraintCount()];
  }

  void add(DecisionFrame frame, ModelDecisions model) {
    hasRbar |= model.getRbarTuned();
    for (int i = 0; i < frame.getStatus().size(); i++) {
      add(frame, model, i);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Only indexes counters in memory.
  private void add(DecisionFrame frame, ModelDecisions model, int i) {
    samples += DecisionRecords.isInsideEnvelope(frame, i) ? 1 : 0;
    if (!DecisionRecords.isActive(frame, i)) {
      return;
    }
    double labelA = DecisionRecords.label(frame, model, i);
    double nominalGapA = model.getNominalA().get(i) - labelA;
    double proposalGapA = model.getProposalA().get(i) - labelA;
    double commandGapA = model.getCommandA().get(i) - labelA;
    nominalGap.add(nominalGapA);
    nominalSpread.add(nominalGapA);
    proposalGap.add(proposalGapA);
    proposalSpread.add(proposalGapA);
    proposalGapSumA += Math.abs(proposalGapA);
    commandGap.add(commandGapA);
    commandWorstA = larger(commandWorstA, Math.abs(commandGapA));
    statuses[model.getStatus().get(i).ordinal()]++;
    predictions += model.getPredictions().get(i);

    double previousA = frame.getPreviousA().get(i);
    double stepA = labelA - previousA;
    noNetworkGap.add(stepA);
    if (Math.abs(stepA) > LEAST_STEP_SHARE * (plant.window().max() - plant.window().min())
        && (model.getProposalA().get(i) - previousA) / stepA < STALL_SHARE) {
      stalls++;
    }
    double depth = depth(plant, model, i);
    if (depth > 0) {
      countViolation(model, i, depth);
    }
  }

  public void addAll(Performance other) {
    samples += other.samples;
    hasRbar |= other.hasRbar;
    if (other.activeSamples() == 0) {
      return;
    }
    nominalGap.addAll(other.nominalGap);
    proposalGap.addAll(other.proposalGap);
    commandGap.addAll(other.commandGap);
    noNetworkGap.addAll(other.noNetworkGap);
    nominalSpread.addAll(other.nominalSpread);
    proposalSpread.addAll(other.proposalSpread);
    commandWorstA = larger(commandWorstA, other.commandWorstA);
    Arrays.setAll(
        violationsByConstraint, i -> violationsByConstraint[i] + other.violationsByConstraint[i]);
    Arrays.setAll(deepest, i -> Math.max(deepest[i], other.deepest[i]));
    Arrays.setAll(statuses, i -> statuses[i] + other.statuses[i]);
    proposalGapSumA += other.proposalGapSumA;
    violations += other.violations;
    deepViolations += other.deepViolations;
    stalls += other.stalls;
    predictions += other.predictions;
  }

  /** How far a proposal would pass a limit, in steady margins; 0 if it is within all tolerances. */
  static double depth(PlantSpec plant, ModelDecisions model, int sample) {
    double depth = 0;
    for (int i = 0; i < plant.constraintCount(); i++) {
      Constraint constraint = plant.constraints().get(i);
      double peak = model.getProposalPeaks().get(i).get(sample);
      if (peak > constraint.tolerance()) {
        depth = Math.max(depth, peak / constraint.steadyMargin());
      }
    }
    return depth;
  }

  private void countViolation(ModelDecisions model, int sample, double depth) {
    violations++;
    deepViolations += depth > GRAZE ? 1 : 0;
    for (int i = 0; i < deepest.length; i++) {
      double peak = model.getProposalPeaks().get(i).get(sample);
      if (peak > plant.constraints().get(i).tolerance()) {
        violationsByConstraint[i]++;
        deepest[i] = Math.max(deepest[i], peak);
      }
    }
  }

  /** Those inside the envelope, steady or not. */
  public long samples() {
    return samples;
  }

  public long activeSamples() {
    return proposalGap.count();
  }

  /** The mean size of the proposal's gap. Unlike its RMS, one wide miss does not decide it. */
  public double meanProposalGapA() {
    return proposalGapSumA / activeSamples();
  }

  public double proposalGapSumA() {
    return proposalGapSumA;
  }

  /** Proposals that, held for the horizon, would pass a tolerance. */
  public long violations() {
    return violations;
  }

  public long violations(int constraint) {
    return violationsByConstraint[constraint];
  }

  public long deepViolations() {
    return deepViolations;
  }

  /** In the constraint's unit; 0 if it was never violated. */
  public double deepest(int constraint) {
    return deepest[constraint];
  }

  public long stalls() {
    return stalls;
  }

  @SuppressWarnings("EnumOrdinal")
  public long count(DecisionStatus status) {
    return statuses[status.ordinal()];
  }

  public double predictionsPerDecision() {
    return (double) predictions / activeSamples();
  }

  public double commandWorstA() {
    return commandWorstA;
  }

  /** Whether the model has Rbar in place of Mbar. */
  public boolean hasRbar() {
    return hasRbar;
  }

  /** NaN stands for none. */
  static double larger(double one, double other) {
    return one > other || Double.isNaN(other) ? one : other;
  }

  void write(Packer out) {
    out.whole(samples).truth(hasRbar).whole(activeSamples());
    if (activeSamples() == 0) {
      return;
    }
    gaps().forEach(gap -> out.real(gap.sumOfSquares()));
    out.real(proposalGapSumA)
        .real(commandWorstA)
        .whole(stalls)
        .whole(predictions)
        .whole(violations)
        .whole(deepViolations);
    Counts.STATUSES.forEach(status -> out.whole(count(status)));
    for (int i = 0; violations > 0 && i < deepest.length; i++) {
      out.whole(violationsByConstraint[i]).real(deepest[i]);
    }
    nominalSpread.write(out);
    proposalSpread.write(out);
  }

  @SuppressWarnings("EnumOrdinal")
  void read(Unpacker in) {
    samples = in.whole();
    hasRbar = in.truth();
    long active = in.whole();
    if (active == 0) {
      return;
    }
    gaps().forEach(gap -> gap.addAll(in.real(), active));
    proposalGapSumA = in.real();
    commandWorstA = in.real();
    stalls = in.whole();
    predictions = in.whole();
    violations = in.whole();
    deepViolations = in.whole();
    Counts.STATUSES.forEach(status -> statuses[status.ordinal()] = in.whole());
    for (int i = 0; violations > 0 && i < deepest.length; i++) {
      violationsByConstraint[i] = in.whole();
      deepest[i] = in.real();
    }
    nominalSpread.read(in);
    proposalSpread.read(in);
  }

  private List<Rms> gaps() {
    return List.of(nominalGap, proposalGap, commandGap, noNetworkGap);
  }
}

package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;

/**
 * How one model version did in shadow. Gaps are taken over the samples that had something to
 * decide: on the others, every governor equals the label.
 */
final class ModelTally {
  private final PlantSpec plant;
  private final Rms baselineGap = new Rms();
  private final Rms nominalGap = new Rms();
  private final Rms proposalGap = new Rms();
  private final Rms commandGap = new Rms();
  private long samples;
  private long proposalViolations;
  private long corrections;
  private long fallbacks;
  private long held;
  private long predictions;

  ModelTally(PlantSpec plant) {
    this.plant = plant;
  }

  /** Counts a frame's sample, which must lie inside the envelope. */
  void add(DecisionFrame frame, int i) {
    samples++;
    DecisionStatus status = frame.getStatus().get(i);
    if (status == DecisionStatus.STEADY) {
      return;
    }
    double labelA = frame.getLabelA().get(i);
    baselineGap.add(frame.getPreviousA().get(i) - labelA);
    nominalGap.add(frame.getNominalA().get(i) - labelA);
    proposalGap.add(frame.getProposalA().get(i) - labelA);
    commandGap.add(frame.getCommandA().get(i) - labelA);
    proposalViolations +=
        plant.isViolatedBy(constraint -> frame.getProposalPeaks().get(constraint).get(i)) ? 1 : 0;
    corrections += status == DecisionStatus.CORRECTED ? 1 : 0;
    fallbacks += status == DecisionStatus.FALLBACK ? 1 : 0;
    held += status == DecisionStatus.HELD ? 1 : 0;
    predictions += frame.getPredictions().get(i);
  }

  Figures figures(long version) {
    return new Figures()
        .with("version", version)
        .with("samples", samples)
        .with("active_samples", nominalGap.count())
        .with("no_network_nominal_rmse_a", baselineGap.value())
        .with("nominal_rmse_a", nominalGap.value())
        .with("proposal_rmse_a", proposalGap.value())
        .with("command_rmse_a", commandGap.value())
        .with("proposal_violations", proposalViolations)
        .with("corrections", corrections)
        .with("fallbacks", fallbacks)
        .with("held", held)
        .with("predictions_per_decision", (double) predictions / nominalGap.count());
  }
}

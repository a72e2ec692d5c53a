package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.Performance;

/** How one model, or the applied commands, did on some labelled frames. */
final class ModelTally {
  private final PlantSpec plant;
  private final Performance sums;
  private final Rms noNetworkGap = new Rms();
  private final GapSpread nominal = new GapSpread();
  private final GapSpread proposal = new GapSpread();
  private double commandWorstA = Double.NaN;

  ModelTally(PlantSpec plant) {
    this.plant = plant;
    sums = new Performance(plant);
  }

  void add(DecisionFrame frame, ModelDecisions model) {
    sums.add(frame, model);
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (DecisionRecords.isActive(frame, i)) {
        double labelA = DecisionRecords.label(frame, model, i);
        noNetworkGap.add(frame.getPreviousA().get(i) - labelA);
        nominal.add(model.getNominalA().get(i) - labelA);
        proposal.add(model.getProposalA().get(i) - labelA);
        double commandGapA = Math.abs(model.getCommandA().get(i) - labelA);
        commandWorstA = commandWorstA > commandGapA ? commandWorstA : commandGapA;
      }
    }
  }

  long samples() {
    return sums.samples();
  }

  long activeSamples() {
    return sums.activeSamples();
  }

  Figures ofModel() {
    return counts()
        .with("no_network_nominal_rmse_a", noNetworkGap.value())
        .with("nominal_rmse_a", sums.nominalGap.value())
        .withAll(nominal.figures("nominal"))
        .withAll(ofProposals("proposal"))
        .with("command_rmse_a", sums.commandGap.value())
        .with("command_worst_a", commandWorstA)
        .with("corrections", sums.count(DecisionStatus.CORRECTED))
        .with("fallbacks", sums.count(DecisionStatus.FALLBACK))
        .with("held", sums.count(DecisionStatus.HELD))
        .with("predictions_per_decision", sums.predictionsPerDecision());
  }

  Figures ofApplied() {
    return counts().withAll(ofProposals("applied"));
  }

  private Figures counts() {
    return new Figures()
        .with("labelled_samples", sums.samples())
        .with("active_samples", sums.activeSamples());
  }

  private Figures ofProposals(String subject) {
    Figures figures =
        new Figures()
            .with(subject + "_rmse_a", sums.proposalGap.value())
            .with(subject + "_mean_a", sums.meanProposalGapA())
            .withAll(proposal.figures(subject))
            // The fleet's applied_violations are those of the present state, not of a prediction.
            .with(
                subject.equals("applied") ? "predicted_violations" : "proposal_violations",
                sums.violations())
            .with("deep_violations", sums.deepViolations());
    for (int i = 0; i < plant.constraintCount(); i++) {
      String name = plant.constraints().get(i).name();
      figures
          .with("violations_" + name, sums.violations(i))
          .with("deepest_" + name, sums.deepest(i));
    }
    return figures.with("stalls", sums.stalls());
  }
}

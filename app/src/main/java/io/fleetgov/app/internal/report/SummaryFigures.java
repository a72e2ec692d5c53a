package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.GapSpread;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.fleet.internal.summary.UnservedDemand;
import java.util.List;
import java.util.Map;

/** Words a {@link Summary}, under the names that docs/reference/report-keys.md explains. */
public final class SummaryFigures {
  private static final List<String> BRIEF =
      List.of(
          "active_samples",
          "nominal_rmse_a",
          "proposal_rmse_a",
          "proposal_mean_a",
          "command_rmse_a",
          "proposal_violations",
          "deep_violations",
          "stalls",
          "corrections");

  private final PlantSpec plant;

  public SummaryFigures(PlantSpec plant) {
    this.plant = plant;
  }

  /** Those that the report and the dashboard both have. */
  public static Figures of(Counts counts) {
    return new Figures()
        .with("samples_decided", counts.decided())
        .with("samples_labelled", counts.labelled())
        .with("label_share", (double) counts.labelled() / counts.decided())
        .with("samples_rejected", counts.rejected())
        .with("samples_outside_envelope", counts.outsideEnvelope())
        .with("samples_supervised", counts.supervised())
        .with("samples_costly", counts.costly())
        .with("samples_held", counts.count(DecisionStatus.HELD))
        .with("samples_overruled", counts.overruled())
        .with("samples_duplicate", counts.duplicates())
        .with("samples_late", counts.late())
        .withAll(safety(counts))
        .with("dead_letters", counts.letters());
  }

  public static Figures safety(Counts counts) {
    return of(counts.unserved())
        .with("command_violations", counts.commandViolations())
        .with("applied_violations", counts.appliedViolations())
        .with("doubtful_violations", counts.doubtfulViolations())
        .with("samples_ungoverned", counts.ungoverned());
  }

  public static Figures of(UnservedDemand unserved) {
    return new Figures()
        .with("demands_clamped", unserved.samples())
        .with("unserved_mean_a", unserved.meanA())
        .with("unserved_worst_a", unserved.worstA());
  }

  /** A row for each version, on the samples that it served. */
  public List<Figures> models(Summary summary) {
    Map<Long, Performance> served = summary.served();
    return summary.decidedByVersion().entrySet().stream()
        .map(
            decided -> {
              Performance sums = served.getOrDefault(decided.getKey(), new Performance(plant));
              return new Figures()
                  .with("version", decided.getKey())
                  .with("samples", decided.getValue())
                  .withAll(share(sums, decided.getValue()))
                  .withAll(ofModel(sums));
            })
        .toList();
  }

  /** A row for each version, on all that it ran on. */
  List<Figures> modelsRun(Summary summary) {
    long decided = summary.counts().decided();
    return summary.ran().entrySet().stream()
        .map(
            model ->
                new Figures()
                    .with("version", model.getKey())
                    .withAll(share(model.getValue(), decided))
                    .withAll(ofModel(model.getValue())))
        .toList();
  }

  /** How the commands did that the vehicles really applied. */
  public Figures applied(Summary summary) {
    Performance sums = summary.applied();
    return share(sums, summary.counts().decided())
        .withAll(samples(sums))
        .withAll(ofProposals(sums, "applied", "predicted_violations"));
  }

  public Figures ofModel(Performance sums) {
    return samples(sums)
        .with("no_network_nominal_rmse_a", sums.noNetworkGap.value())
        .with("nominal_rmse_a", sums.nominalGap.value())
        .withAll(of(sums.nominalSpread, "nominal"))
        .withAll(ofProposals(sums, "proposal", "proposal_violations"))
        .with("command_rmse_a", sums.commandGap.value())
        .with("command_worst_a", sums.commandWorstA())
        .with("corrections", sums.count(DecisionStatus.CORRECTED))
        .with("fallbacks", sums.count(DecisionStatus.FALLBACK))
        .with("held", sums.count(DecisionStatus.HELD))
        .with("predictions_per_decision", sums.predictionsPerDecision());
  }

  /** Those of them that the dashboard shows. */
  public Figures briefly(Performance sums) {
    return new Figures(ofModel(sums).toJson().retain(BRIEF));
  }

  static Figures share(Performance sums, long decided) {
    return new Figures().with("label_share", (double) sums.samples() / decided);
  }

  private static Figures samples(Performance sums) {
    return new Figures()
        .with("labelled_samples", sums.samples())
        .with("active_samples", sums.activeSamples());
  }

  private Figures ofProposals(Performance sums, String subject, String nameOfViolations) {
    Figures figures =
        new Figures()
            .with(subject + "_rmse_a", sums.proposalGap.value())
            .with(subject + "_mean_a", sums.meanProposalGapA())
            .withAll(of(sums.proposalSpread, subject))
            .with(nameOfViolations, sums.violations())
            .with("deep_violations", sums.deepViolations());
    for (int i = 0; i < plant.constraintCount(); i++) {
      String name = plant.constraints().get(i).name();
      figures
          .with("violations_" + name, sums.violations(i))
          .with("deepest_" + name, sums.deepest(i));
    }
    return figures.with("stalls", sums.stalls());
  }

  /** Named after what the gap is of, such as {@code nominal_p50_a}. */
  private static Figures of(GapSpread spread, String subject) {
    Figures figures = new Figures();
    for (int percent : List.of(50, 95, 99)) {
      figures.with(subject + "_p" + percent + "_a", spread.percentileA(percent));
    }
    return figures.with(subject + "_worst_a", spread.worstA());
  }
}

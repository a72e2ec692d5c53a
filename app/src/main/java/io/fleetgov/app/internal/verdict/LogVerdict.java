package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.List;
import java.util.Map;

/** The verdict on a log that was evaluated with a model, beside the governor with no network. */
public final class LogVerdict {
  private LogVerdict() {}

  public static Verdict of(PlantSpec plant, Summary total, long unreadableRows, boolean hasModel) {
    Counts counts = total.counts();
    FleetVerdict verdict =
        new FleetVerdict(plant, new Observed(counts, total, Map.of(), Map.of(), null));
    if (unreadableRows > 0) {
      verdict.withSafety(
          List.of(
              Finding.of(
                  Tone.WATCH, "%s could not be read.", Wording.count(unreadableRows, "row"))));
    }
    if (unreadableRows + counts.rejected() > 0) {
      verdict.withTasks(
          List.of(
              new Finding(
                  Tone.WATCH,
                  "The output's column 'reason' says why each row that has no label was left out.")));
    }
    Performance applied = total.applied();
    if (applied.activeSamples() > 0) {
      verdict.withModel(
          List.of(
              Finding.of(
                  Tone.PLAIN,
                  "The commands in the log are %s from the exact governor's (RMS).",
                  Wording.command(plant, applied.proposalGap.value()))));
    }
    Comparison both =
        total.comparisons().values().stream()
            .findFirst()
            .orElseGet(() -> new Comparison(new Performance(plant), new Performance(plant)));
    return verdict.under(
        hasModel
            ? new Tracking(plant, "the model", both.inService(), "no network", both.own()).answer()
            : Tracking.withNoModel("No --model with a network was given"));
  }
}

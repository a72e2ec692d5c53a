package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.ArrayList;
import java.util.List;

/** Whether a limit was broken. What only would have been, without the guard, is kept apart. */
public final class Safety {
  private Safety() {}

  /** {@code counts} may have dead letters too, which {@code decided} lacks. */
  static List<Finding> of(Counts counts, Summary decided) {
    List<Finding> findings = new ArrayList<>(happened(counts));
    doubt(
        findings,
        counts.doubtfulViolations(),
        "sample",
        "In %s the estimated state is past a limit, but by less than its uncertainty.");
    doubt(
        findings,
        counts.rejected(),
        "sample",
        "%s could not be judged, being unusable or outside the range that the plant's model covers.");
    if (counts.rejected() == 0) {
      doubt(findings, counts.letters(), "telemetry record", "%s could not be read.");
    }
    if (counts.appliedViolations() == 0) {
      // Of one vehicle, the dashboard keeps only the counts.
      Counts.FaultCount unsafe = counts.faults().get(VehicleFault.UNSAFE_COMMAND);
      long risky =
          Math.max(decided.applied().deepViolations(), unsafe == null ? 0 : unsafe.samples());
      doubt(findings, risky, "applied command", "%s would have broken a limit if held for longer.");
    }
    long caught = decided.caughtByTheGuard();
    if (caught > 0) {
      findings.add(
          Finding.of(
              Tone.PLAIN,
              "The guard, which checks each proposed command first, caught %s that would have broken a limit.",
              Wording.count(caught)));
    }
    return findings;
  }

  /** What the simulator knows, and no telemetry shows. */
  public static List<Finding> ofSimulator(Excursions truth, PlantSpec plant) {
    if (truth.violations() == 0) {
      return List.of();
    }
    return List.of(
        Finding.of(
            Tone.ACT,
            "The simulated plants truly broke a limit in %s (%s).",
            Wording.count(truth.violations(), "sample"),
            Wording.depths(
                plant, i -> plant.constraints().get(i).isViolatedBy(truth.peak(i)), truth::peak)));
  }

  private static void doubt(List<Finding> findings, long count, String noun, String template) {
    if (count > 0) {
      findings.add(Finding.of(Tone.WATCH, template, Wording.count(count, noun)));
    }
  }

  private static List<Finding> happened(Counts counts) {
    String all = Wording.count(counts.decided(), "sample");
    long applied = counts.appliedViolations();
    long commanded = counts.commandViolations();
    if (counts.decided() == 0) {
      return List.of(new Finding(Tone.PLAIN, "No sample has been decided."));
    } else if (counts.violations() == 0) {
      return List.of(Finding.of(Tone.GOOD, "The telemetry shows no broken limit in %s.", all));
    }
    List<Finding> findings = new ArrayList<>();
    if (applied > 0) {
      findings.add(
          Finding.of(Tone.ACT, "A limit was broken in %s of %s.", Wording.count(applied), all));
    }
    if (commanded > 0) {
      findings.add(
          Finding.of(
              Tone.ACT,
              "In %s of %s, even the governor's command left the plant past a limit.",
              Wording.count(commanded),
              all));
    }
    return findings;
  }
}

package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.kafka.internal.DeadLetterBox;
import java.util.Comparator;

/** What happened to some telemetry: a frame's, a vehicle's or the fleet's. */
final class Counts {
  /**
   * The worst first: violations, then lost telemetry, then the supervisor's and the guard's work,
   * then the gap.
   */
  static final Comparator<Counts> BY_TROUBLE =
      Comparator.<Counts>comparingLong(
              counts -> counts.commandViolations + counts.appliedViolations)
          .thenComparingLong(counts -> counts.rejected + counts.letters)
          .thenComparingLong(counts -> counts.supervised + counts.costly)
          .thenComparingLong(counts -> counts.held)
          .thenComparingLong(counts -> counts.corrected)
          .thenComparingDouble(counts -> counts.active == 0 ? 0 : counts.gapSquares / counts.active)
          .reversed();

  private long decided;
  private long labelled;
  private long rejected;
  private long letters;
  private long commandViolations;
  private long appliedViolations;
  private long supervised;
  private long costly;
  private long held;
  private long corrected;
  private long active;
  private double gapSquares;

  /** {@code served} has the sums of the serving model on this frame, if it is labelled. */
  static Counts of(DecisionFrame frame, FrameFaults faults, Performance served, PlantSpec plant) {
    Counts counts = of(faults);
    counts.decided = DecisionRecords.samplesInside(frame);
    counts.labelled = served.samples();
    counts.rejected = frame.getStatus().size() - counts.decided;
    counts.commandViolations = DecisionRecords.commandViolations(frame, plant);
    counts.appliedViolations = DecisionRecords.appliedViolations(frame, plant);
    for (DecisionStatus status : frame.getStatus()) {
      counts.held += status == DecisionStatus.HELD ? 1 : 0;
      counts.corrected +=
          status == DecisionStatus.CORRECTED || status == DecisionStatus.FALLBACK ? 1 : 0;
    }
    counts.active = served.activeSamples();
    counts.gapSquares = served.proposalGap.sumOfSquares();
    return counts;
  }

  static Counts of(DeadLetterBox.Entry entry) {
    Counts counts = of(entry.faults());
    counts.letters = 1;
    counts.rejected = entry.letter().getSamples();
    return counts;
  }

  private static Counts of(FrameFaults faults) {
    Counts counts = new Counts();
    counts.supervised = faults.supervised();
    counts.costly = faults.samples().getOrDefault(VehicleFault.COSTLY, 0L);
    return counts;
  }

  void addAll(Counts other) {
    decided += other.decided;
    labelled += other.labelled;
    rejected += other.rejected;
    letters += other.letters;
    commandViolations += other.commandViolations;
    appliedViolations += other.appliedViolations;
    supervised += other.supervised;
    costly += other.costly;
    held += other.held;
    corrected += other.corrected;
    active += other.active;
    gapSquares += other.gapSquares;
  }

  long decided() {
    return decided;
  }

  /** Whether a constraint was broken, or no command could keep it. */
  boolean isUnsafe() {
    return commandViolations + appliedViolations + held > 0;
  }

  /** Under the names that the report has for them. */
  Figures figures() {
    return new Figures()
        .with("samples_decided", decided)
        .with("samples_labelled", labelled)
        .with("samples_rejected", rejected)
        .with("dead_letters", letters)
        .with("command_violations", commandViolations)
        .with("applied_violations", appliedViolations)
        .with("samples_supervised", supervised)
        .with("samples_costly", costly)
        .with("held", held)
        .with("corrections_and_fallbacks", corrected)
        .with("proposal_rmse_a", Math.sqrt(gapSquares / active));
  }
}

package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What became of some telemetry. Every count that fleetgov shows of it is made here. */
@SuppressWarnings("EnumOrdinal") // Ordinals only index counters in memory.
public final class Counts {
  /** In their stored order. */
  static final List<DecisionStatus> STATUSES =
      List.of(
          DecisionStatus.UNKNOWN,
          DecisionStatus.STEADY,
          DecisionStatus.UNCHECKED,
          DecisionStatus.CONFIRMED,
          DecisionStatus.CORRECTED,
          DecisionStatus.FALLBACK,
          DecisionStatus.HELD,
          DecisionStatus.OUTSIDE_ENVELOPE);

  /** The records that showed one fault, and their samples that had it. */
  public record FaultCount(long records, long samples) {
    FaultCount plus(FaultCount more) {
      return new FaultCount(records + more.records, samples + more.samples);
    }
  }

  /** What a sound vehicle never has. It is apart, since a dashboard keeps millions of counts. */
  private static final class Troubles {
    final UnservedDemand unserved = new UnservedDemand();
    final Map<VehicleFault, FaultCount> faults = new EnumMap<>(VehicleFault.class);
    final Map<DeadLetterReason, Long> letters = new EnumMap<>(DeadLetterReason.class);
    long samplesInLetters;
  }

  // Counts that are stored by name among the faults, where a reader passes over what it does not
  // know.
  private static final String DOUBTFUL = "doubtful";
  private static final String UNGOVERNED = "ungoverned";

  private static final Troubles NO_TROUBLES = new Troubles();

  private final long[] statuses = new long[STATUSES.size()];
  private long labelled;
  private long duplicates;
  private long late;
  private long commandViolations;
  private long appliedViolations;
  private long doubtful;
  private long ungoverned;
  private @Nullable Troubles troubles;

  /** {@code noted} has the faults that only the governor could see. */
  static Counts of(DecisionFrame frame, FrameFaults noted, PlantSpec plant) {
    Counts counts = new Counts();
    for (int i = 0; i < frame.getStatus().size(); i++) {
      counts.statuses[frame.getStatus().get(i).ordinal()]++;
      double demandA = frame.getDemandA().get(i);
      if (!plant.window().contains(demandA) && DecisionRecords.isInsideEnvelope(frame, i)) {
        counts.ownTroubles().unserved.add(demandA - plant.window().clamp(demandA));
      }
    }
    counts.labelled = DecisionRecords.isLabelled(frame) ? counts.decided() : 0;
    counts.duplicates = frame.getDuplicates();
    counts.late = frame.getLate() ? frame.getStatus().size() : 0;
    counts.commandViolations =
        violations(frame, frame.getMargins(), i -> DecisionRecords.answersFor(frame, i), plant)
            - noted.doubtfulCommand();
    boolean showsOwn = DecisionRecords.showsOwnState(frame);
    counts.appliedViolations =
        violations(frame, DecisionRecords.ownMargins(frame), i -> showsOwn, plant)
            - noted.doubtfulApplied();
    counts.doubtful = showsOwn ? noted.doubtfulApplied() : noted.doubtfulCommand();
    counts.ungoverned = DecisionRecords.isGoverned(frame) ? 0 : counts.decided();
    counts.add(FrameFaults.of(frame, noted, plant));
    return counts;
  }

  public static Counts of(DeadLetter letter, FrameFaults noted) {
    Counts counts = new Counts();
    counts.ownTroubles().letters.put(letter.getReason(), 1L);
    counts.ownTroubles().samplesInLetters = letter.getSamples();
    counts.add(FrameFaults.of(letter, noted));
    return counts;
  }

  public void addAll(Counts other) {
    for (int i = 0; i < statuses.length; i++) {
      statuses[i] += other.statuses[i];
    }
    labelled += other.labelled;
    duplicates += other.duplicates;
    late += other.late;
    commandViolations += other.commandViolations;
    appliedViolations += other.appliedViolations;
    doubtful += other.doubtful;
    ungoverned += other.ungoverned;
    Troubles theirs = other.troubles;
    if (theirs != null) {
      Troubles own = ownTroubles();
      own.unserved.addAll(theirs.unserved);
      theirs.faults.forEach((fault, count) -> own.faults.merge(fault, count, FaultCount::plus));
      theirs.letters.forEach((reason, count) -> own.letters.merge(reason, count, Long::sum));
      own.samplesInLetters += theirs.samplesInLetters;
    }
  }

  /** Samples with this status, labelled or not. */
  public long count(DecisionStatus status) {
    return statuses[status.ordinal()];
  }

  /** Samples that were given a command. */
  public long decided() {
    long all = 0;
    for (long count : statuses) {
      all += count;
    }
    return all - outsideEnvelope();
  }

  public long labelled() {
    return labelled;
  }

  public long outsideEnvelope() {
    return count(DecisionStatus.OUTSIDE_ENVELOPE);
  }

  /** Those outside the envelope, and those in dead letters. */
  public long rejected() {
    return outsideEnvelope() + troubles().samplesInLetters;
  }

  /** Samples whose proposal the guard replaced. */
  public long overruled() {
    return count(DecisionStatus.CORRECTED) + count(DecisionStatus.FALLBACK);
  }

  public long duplicates() {
    return duplicates;
  }

  public long late() {
    return late;
  }

  /**
   * Samples that the serving model answers for, and that its command leaves past a limit beyond
   * doubt.
   */
  public long commandViolations() {
    return commandViolations;
  }

  /** The vehicle's own: the same under the commands that it applied. */
  public long appliedViolations() {
    return appliedViolations;
  }

  /** Both kinds together, to rank vehicles by. A sample may be of both. */
  public long violations() {
    return commandViolations + appliedViolations;
  }

  /** Samples whose estimate is past a limit, but by less than its uncertainty. */
  public long doubtfulViolations() {
    return doubtful;
  }

  /** Decided samples of vehicles that fleetgov does not govern. */
  public long ungoverned() {
    return ungoverned;
  }

  /** Whether a constraint was broken, or a command was held. */
  public boolean mayBeUnsafe() {
    return violations() + count(DecisionStatus.HELD) > 0;
  }

  public UnservedDemand unserved() {
    return troubles().unserved;
  }

  public Map<VehicleFault, FaultCount> faults() {
    return Collections.unmodifiableMap(troubles().faults);
  }

  /** The samples on which a supervisor takes over from its governor. */
  public long supervised() {
    return troubles == null
        ? 0
        : VehicleFault.SUPERVISED.stream().mapToLong(this::samplesWith).sum();
  }

  /** The samples that lost their label, or were set aside, for their cost. */
  public long costly() {
    return samplesWith(VehicleFault.COSTLY);
  }

  public Map<DeadLetterReason, Long> lettersByReason() {
    return Collections.unmodifiableMap(troubles().letters);
  }

  public long letters() {
    return troubles == null
        ? 0
        : troubles.letters.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Dead letters are left out: they are counted where they are read. */
  void write(Packer out) {
    STATUSES.forEach(status -> out.whole(count(status)));
    out.whole(labelled)
        .whole(duplicates)
        .whole(late)
        .whole(commandViolations)
        .whole(appliedViolations);
    out.truth(unserved().samples() > 0);
    if (unserved().samples() > 0) {
      unserved().write(out);
    }
    out.whole(troubles().faults.size() + Long.signum(doubtful) + Long.signum(ungoverned));
    if (doubtful > 0) {
      out.text(DOUBTFUL).whole(0).whole(doubtful);
    }
    if (ungoverned > 0) {
      out.text(UNGOVERNED).whole(0).whole(ungoverned);
    }
    troubles()
        .faults
        .forEach(
            (fault, count) -> out.text(fault.word()).whole(count.records).whole(count.samples));
  }

  void read(Unpacker in) {
    STATUSES.forEach(status -> statuses[status.ordinal()] = in.whole());
    labelled = in.whole();
    duplicates = in.whole();
    late = in.whole();
    commandViolations = in.whole();
    appliedViolations = in.whole();
    if (in.truth()) {
      ownTroubles().unserved.read(in);
    }
    for (int left = in.count(); left > 0; left--) {
      String name = in.text();
      FaultCount count = new FaultCount(in.whole(), in.whole());
      switch (name) {
        case DOUBTFUL -> doubtful = count.samples;
        case UNGOVERNED -> ungoverned = count.samples;
        default ->
            VehicleFault.ofWord(name).ifPresent(fault -> ownTroubles().faults.put(fault, count));
      }
    }
  }

  private static long violations(
      DecisionFrame frame, List<List<Double>> margins, IntPredicate counted, PlantSpec plant) {
    long violations = 0;
    for (int i = 0; i < frame.getStatus().size(); i++) {
      int sample = i;
      if (counted.test(sample)
          && DecisionRecords.isInsideEnvelope(frame, sample)
          && plant.isViolatedBy(constraint -> -margins.get(constraint).get(sample))) {
        violations++;
      }
    }
    return violations;
  }

  private void add(FrameFaults faults) {
    faults
        .samples()
        .forEach((fault, samples) -> ownTroubles().faults.put(fault, new FaultCount(1, samples)));
  }

  private long samplesWith(VehicleFault fault) {
    FaultCount count = troubles().faults.get(fault);
    return count == null ? 0 : count.samples;
  }

  private Troubles troubles() {
    return troubles == null ? NO_TROUBLES : troubles;
  }

  private Troubles ownTroubles() {
    if (troubles == null) {
      troubles = new Troubles();
    }
    return troubles;
  }
}

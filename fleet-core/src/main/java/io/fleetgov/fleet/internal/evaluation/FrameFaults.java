package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The faults that one decision frame or dead letter shows, with the samples of each.
 *
 * <p>Released readers refuse a record with a new field. So what only the stream governor can know
 * goes in a note beside the record, as in {@code costly=1000,clock_ahead=50}.
 */
public final class FrameFaults {

  private static final Pattern ENTRY = Pattern.compile("([a-z_]+)=(\\d{1,9})(?:,|$)");

  /** Over 30,000 years. */
  private static final double WILDEST_TIME_S = 1e12;

  private final Map<VehicleFault, Long> samples = new EnumMap<>(VehicleFault.class);

  private static final String DOUBTFUL_COMMAND = "doubtful_command";
  private static final String DOUBTFUL_APPLIED = "doubtful_applied";

  // Violations that are no fault, since they lie within an estimate's uncertainty.
  private long doubtfulCommand;
  private long doubtfulApplied;

  /** Those that the governor noted, and those that the decisions show. */
  public static FrameFaults of(DecisionFrame frame, FrameFaults noted, PlantSpec plant) {
    FrameFaults faults = noted.copy();
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (!DecisionRecords.isInsideEnvelope(frame, i)) {
        faults.add(VehicleFault.OUTSIDE_ENVELOPE, 1);
      } else if (!frame.getAppliedA().isEmpty() && isUnsafeCommand(frame, i, plant)) {
        faults.add(VehicleFault.UNSAFE_COMMAND, 1);
      }
      if (isWildTime(frame.getTimeS().get(i))) {
        faults.add(VehicleFault.WILD_TIME, 1);
      }
    }
    return faults;
  }

  /** That which the governor noted, or else the letter's reason. */
  public static FrameFaults of(DeadLetter letter, FrameFaults noted) {
    FrameFaults faults = noted.copy();
    return !faults.samples.isEmpty()
        ? faults
        : faults.add(
            switch (letter.getReason()) {
              case NON_FINITE -> VehicleFault.NOT_FINITE;
              case UNKNOWN_PLANT -> VehicleFault.UNKNOWN_PLANT;
              case UNDECODABLE, MALFORMED, UNKNOWN -> VehicleFault.UNREADABLE;
            },
            letter.getSamples());
  }

  public static boolean isWildTime(double timeS) {
    return !(Math.abs(timeS) < WILDEST_TIME_S);
  }

  /** A record that could not be decoded has a fault of 0 samples. */
  public FrameFaults add(VehicleFault fault, long count) {
    samples.merge(fault, count, Long::sum);
    return this;
  }

  public Map<VehicleFault, Long> samples() {
    return Collections.unmodifiableMap(samples);
  }

  FrameFaults doubting(long underCommand, long underApplied) {
    doubtfulCommand = underCommand;
    doubtfulApplied = underApplied;
    return this;
  }

  public long doubtfulCommand() {
    return doubtfulCommand;
  }

  public long doubtfulApplied() {
    return doubtfulApplied;
  }

  /** Empty if there is nothing to note. */
  public String toNote() {
    StringJoiner note = new StringJoiner(",");
    samples.forEach((fault, count) -> note.add(fault.word() + "=" + count));
    if (doubtfulCommand + doubtfulApplied > 0) {
      note.add(DOUBTFUL_COMMAND + "=" + doubtfulCommand)
          .add(DOUBTFUL_APPLIED + "=" + doubtfulApplied);
    }
    return note.toString();
  }

  /** A later version's faults are passed over. */
  public static FrameFaults ofNote(String note) {
    FrameFaults faults = new FrameFaults();
    for (MatchResult entry : ENTRY.matcher(note).results().toList()) {
      long count = Long.parseLong(entry.group(2));
      switch (entry.group(1)) {
        case DOUBTFUL_COMMAND -> faults.doubtfulCommand = count;
        case DOUBTFUL_APPLIED -> faults.doubtfulApplied = count;
        default -> VehicleFault.ofWord(entry.group(1)).ifPresent(fault -> faults.add(fault, count));
      }
    }
    return faults;
  }

  private FrameFaults copy() {
    FrameFaults copy = new FrameFaults();
    copy.samples.putAll(samples);
    return copy.doubting(doubtfulCommand, doubtfulApplied);
  }

  /**
   * Noise can put a state past a limit under both commands, and that is not the command's fault.
   */
  private static boolean isUnsafeCommand(DecisionFrame frame, int sample, PlantSpec plant) {
    for (int i = 0; i < plant.constraintCount(); i++) {
      double governed = frame.getMargins().get(i).get(sample);
      double applied = frame.getAppliedMargins().get(i).get(sample);
      if (Math.min(0, governed) - applied > plant.constraints().get(i).steadyMargin()) {
        return true;
      }
    }
    return false;
  }
}

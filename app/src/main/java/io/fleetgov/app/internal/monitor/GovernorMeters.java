package io.fleetgov.app.internal.monitor;

import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.stream.internal.GovernorListener;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Publishes the summaries of a stream governor's work as metrics. Thread-safe. */
public final class GovernorMeters implements GovernorListener {

  private final Timer frames;
  private final Map<DecisionStatus, Counter> statuses = new EnumMap<>(DecisionStatus.class);
  private final Map<DeadLetterReason, Counter> letters = new EnumMap<>(DeadLetterReason.class);
  private final Counter duplicates;
  private final Counter costly;
  private final Counter lostState;
  private final Counter commandViolations;
  private final Counter appliedViolations;
  private final Counter doubtfulViolations;
  private final Counter active;
  private final Counter nominalSquares;
  private final Counter proposalSquares;

  public GovernorMeters(Meters meters) {
    frames =
        meters.histogram(
            "frame.duration",
            "Time to check, decide and label one frame",
            LongStream.of(250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 100_000, 1_000_000)
                .mapToObj(us -> Duration.ofNanos(1_000 * us))
                .toArray(Duration[]::new));
    for (DecisionStatus status :
        EnumSet.complementOf(EnumSet.of(DecisionStatus.UNKNOWN, DecisionStatus.UNCHECKED))) {
      statuses.put(
          status,
          meters.counter(
              "samples", "New samples, by the status of their decision", "status", lower(status)));
    }
    for (DeadLetterReason reason : EnumSet.complementOf(EnumSet.of(DeadLetterReason.UNKNOWN))) {
      letters.put(
          reason,
          meters.counter("dead.letters", "Telemetry records set aside", "reason", lower(reason)));
    }
    duplicates = meters.counter("duplicate.samples", "Samples dropped as seen before");
    costly =
        meters.counter(
            "costly.samples", "Samples that lost their label, or were set aside, for their cost");
    lostState =
        meters.counter(
            "unreadable.state",
            "Entries of a state store that could not be read, and started afresh");
    String violations = "Samples past a tolerance, under the shadow's command or the applied one";
    commandViolations = meters.counter("violations", violations, "of", "command");
    appliedViolations = meters.counter("violations", violations, "of", "applied");
    doubtfulViolations =
        meters.counter(
            "doubtful.violations", "Samples past a limit by less than an estimate's uncertainty");
    active = meters.counter("active.samples", "Labelled samples that had something to decide");
    String squares =
        "Sum of the serving model's squared gaps to the label, over the active samples";
    nominalSquares = meters.counter("gap.squares", squares, "of", "nominal");
    proposalSquares = meters.counter("gap.squares", squares, "of", "proposal");
  }

  @Override
  public void decided(Summary frame, long tookNs) {
    frames.record(tookNs, TimeUnit.NANOSECONDS);
    count(frame.counts());
    frame.forEachServed(
        served -> {
          active.increment((double) served.activeSamples());
          nominalSquares.increment(served.nominalGap.sumOfSquares());
          proposalSquares.increment(served.proposalGap.sumOfSquares());
        });
  }

  @Override
  public void refused(Counts letter) {
    count(letter);
  }

  @Override
  public void lostState() {
    lostState.increment();
  }

  private void count(Counts counts) {
    statuses.forEach((status, counter) -> counter.increment((double) counts.count(status)));
    counts
        .lettersByReason()
        .forEach(
            (reason, records) ->
                Objects.requireNonNull(letters.get(reason)).increment(records.doubleValue()));
    duplicates.increment((double) counts.duplicates());
    costly.increment((double) counts.costly());
    commandViolations.increment((double) counts.commandViolations());
    appliedViolations.increment((double) counts.appliedViolations());
    doubtfulViolations.increment((double) counts.doubtfulViolations());
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}

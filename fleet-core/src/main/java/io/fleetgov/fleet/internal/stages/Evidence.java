package io.fleetgov.fleet.internal.stages;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The trials of a release's candidates. They rest on the summaries alone, so a restarted trainer
 * and an operator's command come to the same figures.
 */
public final class Evidence {
  /** No fewer vehicles decide a stage, unless no more report. */
  public static final int QUORUM = 3;

  /** How far the governors' clocks may be behind that of whoever made a release. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  private final PlantSpec plant;
  private final Map<Candidate, Trial> trials = new HashMap<>();
  private final Reporters reporters = new Reporters();
  private Release release = Releases.none();

  public Evidence(PlantSpec plant, Release release) {
    this.plant = plant;
    follow(release);
  }

  public Release release() {
    return release;
  }

  /** The time from which summaries must be read, if any must. */
  public Optional<Instant> since() {
    return release.getCandidates().stream()
        .map(Candidate::getSince)
        .min(Instant::compareTo)
        .map(first -> first.minus(CLOCK_SKEW));
  }

  public void add(FleetSummary more) {
    more.vehicles()
        .forEach(
            (id, vehicle) -> {
              if (vehicle.summary.parts().stream().anyMatch(part -> part.counts.decided() > 0)) {
                reporters.add(id, Instant.ofEpochMilli(vehicle.lastHeardMs()));
              }
            });
    trials.forEach((candidate, trial) -> trial.add(more, release, () -> quorumFor(candidate)));
  }

  public Assessment assess(Candidate candidate, Instant now) {
    return Objects.requireNonNull(trials.get(candidate))
        .assess(release.getRules(), quorumFor(candidate), now);
  }

  /**
   * Vehicles heard just before the stage count too, or the first to report in it would be alone.
   */
  private int quorumFor(Candidate candidate) {
    return reporters.quorumSince(candidate.getSince().minus(CLOCK_SKEW));
  }

  /** Moves on to a later release, and keeps the trials that it leaves as they were. */
  public void follow(Release later) {
    release = later;
    trials.keySet().retainAll(later.getCandidates());
    later
        .getCandidates()
        .forEach(candidate -> trials.computeIfAbsent(candidate, fresh -> new Trial(plant, fresh)));
  }
}

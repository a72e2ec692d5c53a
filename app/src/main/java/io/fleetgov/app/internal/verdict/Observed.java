package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Sighting;
import io.fleetgov.fleet.internal.summary.Summary;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a verdict needs of some telemetry.
 *
 * @param counts of the decisions and of any dead letters
 * @param troubled the counts of at least the vehicles that broke a limit or showed a fault
 * @param sightings the release that each vehicle last reported
 * @param latest null if nothing was decided
 */
public record Observed(
    Counts counts,
    Summary decided,
    Map<String, Counts> troubled,
    Map<String, Sighting> sightings,
    @Nullable Latest latest) {
  /** The newest decision's time, and the governor that made it. */
  public record Latest(Instant time, FleetSummary.Governor governor) {
    /** Partitions are read in no order. */
    public static Latest of(@Nullable Latest before, FleetSummary more) {
      Instant time = Instant.ofEpochMilli(more.lastMs());
      return before != null && before.time.isAfter(time)
          ? before
          : new Latest(time, more.governor());
    }
  }

  /** Sums summaries, and keeps little of a sound vehicle. */
  public static final class Tally {
    private final Summary decided;
    private final Map<String, Counts> troubled = new HashMap<>();
    private final Map<String, Sighting> sightings = new HashMap<>();
    private @Nullable Latest latest;

    public Tally(PlantSpec plant) {
      decided = new Summary(plant);
    }

    public void add(FleetSummary more) {
      more.vehicles()
          .forEach(
              (id, vehicle) -> {
                decided.addAll(vehicle.summary);
                Counts counts = vehicle.summary.counts();
                if (isTroubled(counts)) {
                  troubled.computeIfAbsent(id, fresh -> new Counts()).addAll(counts);
                }
              });
      sightings.putAll(more.sightings());
      latest = more.vehicles().isEmpty() ? latest : Latest.of(latest, more);
    }

    public Observed observed() {
      return new Observed(decided.counts(), decided, troubled, sightings, latest);
    }
  }

  public static Observed of(FleetHistory history) {
    Map<String, Counts> troubled = new HashMap<>(history.faultyVehicles());
    history
        .fleet
        .vehicles()
        .forEach(
            (id, vehicle) -> {
              Counts counts = vehicle.summary.counts();
              // With a fault in its decisions, they are there already.
              if (counts.violations() > 0 && counts.faults().isEmpty()) {
                troubled.computeIfAbsent(id, fresh -> new Counts()).addAll(counts);
              }
            });
    return new Observed(
        history.counts(),
        history.total(),
        troubled,
        history.sightings(),
        history.fleet.vehicles().isEmpty() ? null : Latest.of(null, history.fleet));
  }

  public static boolean isTroubled(Counts counts) {
    return counts.violations() > 0 || !counts.faults().isEmpty();
  }
}

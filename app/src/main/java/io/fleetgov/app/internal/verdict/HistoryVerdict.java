package io.fleetgov.app.internal.verdict;

import io.fleetgov.avro.Release;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.PlantFit;
import java.time.Duration;
import java.util.List;

/** What a report's longer view adds to a verdict. */
public final class HistoryVerdict {
  private HistoryVerdict() {}

  /** {@code rollbacks} are those in the history's time, the oldest first. */
  public static FleetVerdict of(
      Plant plant, FleetHistory history, List<Release> rollbacks, Release standing) {
    List<String> misfits =
        PlantFit.rank(history.vehicles(), plant).stream()
            .filter(PlantFit.Ranked::standsOut)
            .map(PlantFit.Ranked::vehicleId)
            .toList();
    return new FleetVerdict(plant.spec(), Observed.of(history))
        .withTasks(VehicleTroubles.ofMisfits(misfits))
        .withModel(earlierRollback(rollbacks, standing))
        .withTasks(ageOfTroubles(history));
  }

  /** The answer itself tells of a rollback that is the last thing to have happened. */
  private static List<Finding> earlierRollback(List<Release> rollbacks, Release standing) {
    return rollbacks.stream()
        .reduce((earlier, later) -> later)
        .filter(last -> last.getNumber() < standing.getNumber())
        .map(
            last ->
                Finding.of(
                    Tone.PLAIN,
                    "Earlier, in release %d, %s was rolled back to %s.",
                    last.getNumber(),
                    Text.model(Releases.subject(last)),
                    Text.model(last.getModelVersion())))
        .stream()
        .toList();
  }

  private static List<Finding> ageOfTroubles(FleetHistory history) {
    if (history.fleet.vehicles().isEmpty() || !Observed.isTroubled(history.counts())) {
      return List.of();
    }
    long hours = Duration.ofMillis(history.fleet.lastMs() - history.fleet.firstMs()).toHours();
    return hours < 2
        ? List.of()
        : List.of(
            Finding.of(
                Tone.PLAIN,
                "This covers %d hours. To see what is still so, run 'fleetgov report --last 3600'.",
                hours));
  }
}

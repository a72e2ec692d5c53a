package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the verdict on some telemetry. A caller adds what only it knows. */
public final class FleetVerdict {
  private final Summary decided;
  private final List<Finding> safety;
  private final List<Finding> ofModel = new ArrayList<>();
  private final List<Finding> tasks;

  /**
   * Starts from what the telemetry shows.
   *
   * @param counts of the decisions and of any dead letters
   * @param vehicles the counts of at least those that broke a limit or showed a fault
   */
  public FleetVerdict(
      PlantSpec plant, Counts counts, Summary decided, Map<String, Counts> vehicles) {
    this.decided = decided;
    safety = Safety.of(counts, decided);
    tasks = Troubles.ofFleet(counts, vehicles, plant);
  }

  public static FleetVerdict of(PlantSpec plant, FleetHistory history) {
    Map<String, Counts> vehicles = new HashMap<>();
    history.fleet.vehicles().forEach((id, vehicle) -> vehicles.put(id, vehicle.summary.counts()));
    vehicles.putAll(history.faultyVehicles());
    return new FleetVerdict(plant, history.counts(), history.total(), vehicles);
  }

  public FleetVerdict withSafety(List<Finding> more) {
    safety.addAll(more);
    return this;
  }

  public FleetVerdict withModel(List<Finding> more) {
    ofModel.addAll(more);
    return this;
  }

  public FleetVerdict withTasks(List<Finding> more) {
    tasks.addAll(more);
    return this;
  }

  /** Telemetry that waits has not been judged, unless it is the little that always does. */
  public FleetVerdict withBacklog(long framesWaiting, int governorThreads) {
    List<Finding> found = Troubles.ofGovernors(framesWaiting, governorThreads);
    if (!found.isEmpty()) {
      safety.add(
          Finding.of(
              Tone.WATCH,
              "That leaves out %s not yet decided.",
              Wording.count(framesWaiting, "frame")));
    }
    return withTasks(found);
  }

  /** With the model that these releases have come to. */
  public Verdict under(Lineage lineage) {
    return withTasks(lineage.tasks()).under(lineage.answer(decided));
  }

  public Verdict under(Answer model) {
    return new Verdict(Answer.ofSafety(safety), model.with(ofModel), Answer.ofTasks(tasks));
  }
}

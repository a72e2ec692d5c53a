package io.fleetgov.app.internal.verdict;

import io.fleetgov.avro.Release;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.summary.Adoption;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Sighting;
import io.fleetgov.fleet.internal.summary.UnservedDemand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** What the vehicles ask of an operator. */
public final class VehicleTroubles {
  private static final int VEHICLES_NAMED = 3;

  /** A large fleet always has a vehicle with one odd record, and that must not make it red. */
  private static final long REPEATED_RECORDS = 3;

  private VehicleTroubles() {}

  /** {@code vehicles} has at least those that broke a limit or showed a fault. */
  static List<Finding> of(Counts counts, Map<String, Counts> vehicles, PlantSpec plant) {
    List<Finding> tasks = new ArrayList<>();
    if (counts.violations() > 0) {
      List<String> ids = worstFirst(vehicles, Counts::violations);
      tasks.add(
          Finding.of(
              Tone.ACT,
              "Find out why %s broke a limit.%s",
              ids.isEmpty() ? "a vehicle" : name(ids, Text::quote),
              counts.ungoverned() == 0
                  ? ""
                  : " Where fleetgov does not govern a vehicle, 'fleetgov compare' shows what it would have done."));
    }
    List<String> faulty =
        worstFirst(
            vehicles,
            each ->
                telemetryFaults(each).values().stream()
                    .mapToLong(count -> Math.max(count.records(), count.samples()))
                    .sum());
    if (!faulty.isEmpty()) {
      tasks.add(
          Finding.of(
              vehicles.values().stream()
                      .flatMap(each -> telemetryFaults(each).values().stream())
                      .anyMatch(count -> count.records() >= REPEATED_RECORDS)
                  ? Tone.ACT
                  : Tone.WATCH,
              "Check %s with faulty telemetry: %s.",
              Wording.count(faulty.size(), "vehicle"),
              name(
                  faulty,
                  id ->
                      Text.quote(id)
                          + " ("
                          + faultsOf(Objects.requireNonNull(vehicles.get(id)))
                          + ")")));
    }
    if (counts.letters() > 0) {
      tasks.add(
          Finding.of(
              counts.letters() >= REPEATED_RECORDS ? Tone.ACT : Tone.WATCH,
              "Run 'fleetgov dead-letters list' to see why %s could not be used.",
              Wording.count(counts.letters(), "telemetry record")));
    }
    UnservedDemand unserved = counts.unserved();
    if (unserved.samples() > 0) {
      tasks.add(
          Finding.of(
              Tone.WATCH,
              "In %s the demand was outside the window of %s to %s %s, by up to %s, and was served only up to its edge.",
              Wording.count(unserved.samples(), "sample"),
              Text.plain(plant.window().min()),
              Text.plain(plant.window().max()),
              plant.commandUnit(),
              Wording.command(plant, Math.abs(unserved.worstA()))));
    }
    return tasks;
  }

  /** Vehicles that were heard well after the last release, and still ran another model. */
  static List<Finding> ofLaggards(List<Release> releases, Map<String, Sighting> sightings) {
    if (releases.isEmpty()) {
      return List.of();
    }
    Release standing = releases.get(releases.size() - 1);
    long dueMs = standing.getCreated().plus(ServiceTroubles.RELEASE_GRACE).toEpochMilli();
    Adoption adoption = new Adoption(releases);
    SortedMap<String, Long> laggards = new TreeMap<>();
    sightings.forEach(
        (id, seen) -> {
          if (seen.atMs() > dueMs && seen.release() < standing.getNumber()) {
            long version = adoption.versionOf(id, seen.release());
            if (version != Adoption.UNKNOWN && version != Releases.versionFor(standing, id)) {
              laggards.put(id, version);
            }
          }
        });
    // A model that is newer than the one in service, and no candidate, was taken back.
    boolean runTakenBack =
        laggards.values().stream()
            .anyMatch(
                version ->
                    version > standing.getModelVersion()
                        && Releases.candidate(standing, version).isEmpty());
    return laggards.isEmpty()
        ? List.of()
        : List.of(
            Finding.of(
                runTakenBack ? Tone.ACT : Tone.WATCH,
                "Release %d has not reached %s%s. Check the keys and links there.",
                standing.getNumber(),
                name(List.copyOf(laggards.keySet()), Text::quote),
                runTakenBack ? ", so a model that was rolled back is still running" : ""));
  }

  /** Whether a vehicle runs the model that it should. */
  public static Answer ofModel(String id, long version, Release standing) {
    String question = "Does it run the right model?";
    long due = Releases.versionFor(standing, id);
    if (version == Adoption.UNKNOWN) {
      return new Answer(
          question,
          "Not known.",
          new Finding(Tone.PLAIN, "Its telemetry names no known release, as with a replayed log."));
    }
    return version == due
        ? new Answer(question, "Yes.", Finding.of(Tone.GOOD, "It runs %s.", Wording.model(due)))
        : new Answer(
            question,
            "Not yet.",
            Finding.of(
                Tone.WATCH,
                "It last reported %s, and release %d gives it %s.",
                Wording.model(version),
                standing.getNumber(),
                Wording.model(due)));
  }

  static List<Finding> ofMisfits(List<String> vehicleIds) {
    return vehicleIds.isEmpty()
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "The plant's model fits %s worse than the other vehicles, which can mean wear or a biased sensor.",
                name(vehicleIds, Text::quote)));
  }

  private static List<String> worstFirst(
      Map<String, Counts> vehicles, ToLongFunction<Counts> badness) {
    return vehicles.entrySet().stream()
        .filter(each -> badness.applyAsLong(each.getValue()) > 0)
        .sorted(
            Comparator.<Map.Entry<String, Counts>>comparingLong(
                    each -> -badness.applyAsLong(each.getValue()))
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A vehicle that broke a limit is named for that, and its telemetry may be sound. */
  private static Map<VehicleFault, Counts.FaultCount> telemetryFaults(Counts vehicle) {
    Map<VehicleFault, Counts.FaultCount> faults = new TreeMap<>(vehicle.faults());
    if (vehicle.violations() > 0) {
      faults.keySet().removeAll(Set.of(VehicleFault.VIOLATING, VehicleFault.UNSAFE_COMMAND));
    }
    return faults;
  }

  private static String faultsOf(Counts vehicle) {
    return telemetryFaults(vehicle).keySet().stream()
        .map(fault -> fault.word().replace('_', ' '))
        .collect(Collectors.joining(", "));
  }

  private static String name(List<String> ids, UnaryOperator<String> describe) {
    List<String> named = new ArrayList<>(ids.stream().limit(VEHICLES_NAMED).map(describe).toList());
    if (ids.size() > VEHICLES_NAMED) {
      named.add(Wording.count(ids.size() - VEHICLES_NAMED) + " more");
    }
    return Wording.list(named);
  }
}

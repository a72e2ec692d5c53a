package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** All that a report rests on: the whole fleet over some time, and the same window by window. */
public final class FleetHistory {
  /** One window's figures, and the release in each vehicle's last frame there. */
  public record Window(Summary summary, Map<String, Sighting> sightings) {}

  public final FleetSummary fleet;
  public final Duration window;

  private final PlantSpec plant;
  private final SortedMap<Instant, Window> windows = new TreeMap<>();
  private final Counts counts = new Counts();
  private final Map<String, Counts> lettersByVehicle = new HashMap<>();

  /** Each summary that it is given must lie within one window. */
  public FleetHistory(PlantSpec plant, Duration window) {
    this.plant = plant;
    this.window = window;
    fleet = new FleetSummary(plant);
  }

  public void add(FleetSummary more) {
    fleet.addAll(more);
    Instant start =
        Instant.ofEpochMilli(more.firstMs() - Math.floorMod(more.firstMs(), window.toMillis()));
    Window there =
        windows.computeIfAbsent(start, fresh -> new Window(new Summary(plant), new HashMap<>()));
    more.vehicles()
        .forEach(
            (id, vehicle) -> {
              Objects.requireNonNull(fleet.vehicles().get(id)).summary.poolHistograms();
              there.summary.addAll(vehicle.summary);
              vehicle.summary.parts().forEach(part -> counts.addAll(part.counts));
            });
    there.sightings.putAll(more.sightings());
  }

  /** Takes a dead letter's counts, and the vehicle that its key names. */
  public void addLetter(Counts letter, Optional<String> vehicleId) {
    counts.addAll(letter);
    vehicleId
        .filter(
            id ->
                lettersByVehicle.size() < RecentFleet.MAX_VEHICLES
                    || lettersByVehicle.containsKey(id))
        .ifPresent(
            id -> lettersByVehicle.computeIfAbsent(id, fresh -> new Counts()).addAll(letter));
  }

  /** Of decisions and dead letters together. */
  public Counts counts() {
    return counts;
  }

  /** Of the decisions. */
  public Summary total() {
    Summary total = new Summary(plant);
    windows.values().forEach(each -> total.addAll(each.summary));
    return total;
  }

  /** By their start. */
  public SortedMap<Instant, Window> windows() {
    return Collections.unmodifiableSortedMap(windows);
  }

  /** A vehicle has percentiles for each version that it ran, and none for a pair of them. */
  public SortedMap<String, VehicleSummary> vehicles() {
    return new TreeMap<>(fleet.vehicles());
  }

  /** The latest of each vehicle that has any. */
  public SortedMap<String, Sighting> sightings() {
    return new TreeMap<>(fleet.sightings());
  }

  /** Each pair of models on each vehicle that ran both. */
  public Map<Comparison.Pair, SortedMap<String, Comparison>> comparisonsByVehicle() {
    Map<Comparison.Pair, SortedMap<String, Comparison>> pairs = new HashMap<>();
    fleet
        .vehicles()
        .forEach(
            (id, vehicle) ->
                vehicle
                    .summary
                    .comparisons()
                    .forEach(
                        (pair, both) ->
                            pairs.computeIfAbsent(pair, fresh -> new TreeMap<>()).put(id, both)));
    return pairs;
  }

  /** The vehicles that have ever reported a release. */
  public List<String> reporting(long release) {
    return fleet.vehicles().entrySet().stream()
        .filter(each -> each.getValue().releasesReported().contains(release))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The counts of each vehicle that has shown a fault, with those of its dead letters. */
  public SortedMap<String, Counts> faultyVehicles() {
    SortedMap<String, Counts> faulty = new TreeMap<>();
    BiConsumer<String, Counts> take =
        (id, more) -> {
          if (!more.faults().isEmpty()) {
            faulty.computeIfAbsent(id, fresh -> new Counts()).addAll(more);
          }
        };
    fleet.vehicles().forEach((id, vehicle) -> take.accept(id, vehicle.summary.counts()));
    lettersByVehicle.forEach(take);
    return faulty;
  }
}

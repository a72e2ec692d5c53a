package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A {@link Summary} for each vehicle over a stretch of time, and where the worst frames are. One
 * vehicle's must be merged in the order of their deciding, which is that of its partition.
 */
public final class FleetSummary {
  /** What the governor of the newest decision knew of the models topic. */
  public record Governor(long release, long recordsRefused) {}

  public final Regions regions;
  public final WorstEpisodes worst = new WorstEpisodes();

  private final PlantSpec plant;
  private final Map<String, VehicleSummary> vehicles = new LinkedHashMap<>(2);
  private long firstMs = Long.MAX_VALUE;
  private long lastMs = Long.MIN_VALUE;
  private Governor governor = new Governor(0, 0);

  public FleetSummary(PlantSpec plant) {
    this(plant, new Regions());
  }

  private FleetSummary(PlantSpec plant, Regions regions) {
    this.plant = plant;
    this.regions = regions;
  }

  static FleetSummary of(
      String vehicleId,
      VehicleSummary vehicle,
      Regions regions,
      Governor governor,
      PlantSpec plant) {
    FleetSummary one = new FleetSummary(plant, regions);
    one.vehicles.put(vehicleId, vehicle);
    one.firstMs = vehicle.lastHeardMs();
    one.lastMs = vehicle.lastHeardMs();
    one.governor = governor;
    return one;
  }

  /** Leaves the later one as it is, and keeps nothing of it that can change. */
  public void addAll(FleetSummary later) {
    worst.addAll(later.worst, this::placesOf, later::placesOf);
    regions.addAll(later.regions);
    later.vehicles.forEach(
        (id, more) ->
            vehicles.computeIfAbsent(id, fresh -> new VehicleSummary(plant)).addAll(more));
    governor = later.lastMs >= lastMs ? later.governor : governor;
    firstMs = Math.min(firstMs, later.firstMs);
    lastMs = Math.max(lastMs, later.lastMs);
  }

  /** By id, in the order in which they were first heard. */
  public Map<String, VehicleSummary> vehicles() {
    return Collections.unmodifiableMap(vehicles);
  }

  /** The latest of each vehicle that has any. */
  public Map<String, Sighting> sightings() {
    Map<String, Sighting> latest = new HashMap<>();
    vehicles.forEach(
        (id, vehicle) -> {
          if (vehicle.sighting().isKnown()) {
            latest.put(id, vehicle.sighting());
          }
        });
    return latest;
  }

  /** When the earliest frame was decided. */
  public long firstMs() {
    return firstMs;
  }

  public long lastMs() {
    return lastMs;
  }

  public Governor governor() {
    return governor;
  }

  /** Roughly. */
  long heapBytes() {
    return vehicles.values().stream().mapToLong(VehicleSummary::heapBytes).sum();
  }

  void write(Packer out) {
    out.whole(firstMs).whole(lastMs).whole(governor.release).whole(governor.recordsRefused);
    regions.write(out);
    worst.write(out);
    out.whole(vehicles.size());
    vehicles.forEach((id, vehicle) -> vehicle.write(out.text(id)));
  }

  static FleetSummary read(Unpacker in, PlantSpec plant) {
    FleetSummary fleet = new FleetSummary(plant);
    fleet.firstMs = in.whole();
    fleet.lastMs = in.whole();
    fleet.governor = new Governor(in.whole(), in.whole());
    fleet.regions.read(in);
    fleet.worst.read(in, plant);
    for (int left = in.count(); left > 0; left--) {
      VehicleSummary vehicle = new VehicleSummary(plant);
      fleet.vehicles.put(in.text(), vehicle);
      vehicle.read(in);
    }
    return fleet;
  }

  private Optional<FramePlaces> placesOf(String vehicleId) {
    return Optional.ofNullable(vehicles.get(vehicleId)).map(vehicle -> vehicle.places);
  }
}

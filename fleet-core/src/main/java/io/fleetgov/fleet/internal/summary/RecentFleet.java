package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The sums over the decisions and dead letters in a {@link Span}. They do not depend on the order
 * in which partitions are read, or on when reading began.
 */
public final class RecentFleet {
  /** Each takes up to 18 kB. Further ones count for the fleet alone. */
  public static final int MAX_VEHICLES = 40_000;

  public final Span span;

  private final PlantSpec plant;
  private final NavigableMap<Long, Summary> slots = new TreeMap<>();
  private final NavigableMap<Long, Long> unreadable = new TreeMap<>();
  private final Map<String, RecentVehicle> vehicles = new HashMap<>();

  public RecentFleet(PlantSpec plant, Span span) {
    this.plant = plant;
    this.span = span;
  }

  /** Moves the span on to a record's time. Returns that time's slot, if it is in the span. */
  public OptionalLong reach(long timestampMs) {
    long before = span.first();
    long slot = span.slotOf(span.reach(timestampMs));
    long first = span.first();
    if (first != before) {
      slots.headMap(first).clear();
      unreadable.headMap(first).clear();
      vehicles.values().removeIf(vehicle -> vehicle.forgetBefore(first));
    }
    return slot >= first ? OptionalLong.of(slot) : OptionalLong.empty();
  }

  /** It must lie within one slot, unless it ends before the span. */
  public void add(FleetSummary more) {
    reach(more.lastMs())
        .ifPresent(
            slot ->
                more.vehicles()
                    .forEach(
                        (id, vehicle) -> {
                          slotAt(slot).addAll(vehicle.summary);
                          vehicle(id)
                              .ifPresent(
                                  recent -> {
                                    recent.add(
                                        slot,
                                        Span.notAhead(vehicle.lastHeardMs()),
                                        vehicle.summary,
                                        vehicle.sighting());
                                    recent.places.addAll(vehicle.places);
                                  });
                        }));
  }

  /** Takes a dead letter's summary, and the vehicle that its key names. */
  public void addLetter(Summary letter, Optional<String> vehicleId, long timestampMs) {
    reach(timestampMs)
        .ifPresent(
            slot -> {
              slotAt(slot).addAll(letter);
              vehicleId
                  .flatMap(this::vehicle)
                  .ifPresent(
                      recent ->
                          recent.add(slot, Span.notAhead(timestampMs), letter, Sighting.NONE));
            });
  }

  public void addUnreadable(long timestampMs) {
    reach(timestampMs)
        .ifPresent(
            slot -> {
              slotAt(slot);
              unreadable.merge(slot, 1L, Long::sum);
            });
  }

  public long unreadable() {
    return unreadable.values().stream().mapToLong(Long::longValue).sum();
  }

  /** By their number. */
  public NavigableMap<Long, Summary> slots() {
    return Collections.unmodifiableNavigableMap(slots);
  }

  public Map<String, RecentVehicle> vehicles() {
    return Collections.unmodifiableMap(vehicles);
  }

  public Summary total() {
    Summary total = new Summary(plant);
    slots.values().forEach(total::addAll);
    return total;
  }

  /** The latest of each vehicle that has any. */
  public Map<String, Sighting> sightings() {
    return vehicles.values().stream()
        .filter(vehicle -> vehicle.sighting().isKnown())
        .collect(Collectors.toMap(vehicle -> vehicle.id, RecentVehicle::sighting));
  }

  /** By slot and then by version, the vehicles whose last frame there ran that model. */
  public SortedMap<Long, SortedMap<Long, Long>> adoptionBySlot(Adoption adoption) {
    long first = span.first();
    Map<Long, long[]> byVersion = new HashMap<>();
    for (RecentVehicle vehicle : vehicles.values()) {
      long release = -1;
      long[] bySlot = {};
      for (RecentVehicle.Slot slot : vehicle.slots) {
        if (slot.release >= 0) {
          if (slot.release != release) {
            release = slot.release;
            bySlot =
                byVersion.computeIfAbsent(
                    adoption.versionOf(vehicle.canaryRank, release), fresh -> new long[Span.SLOTS]);
          }
          bySlot[(int) (slot.number - first)]++;
        }
      }
    }
    SortedMap<Long, SortedMap<Long, Long>> running = new TreeMap<>();
    byVersion.forEach(
        (version, bySlot) ->
            IntStream.range(0, Span.SLOTS)
                .filter(i -> bySlot[i] > 0)
                .forEach(
                    i ->
                        running
                            .computeIfAbsent(first + i, fresh -> new TreeMap<>())
                            .put(version, bySlot[i])));
    return running;
  }

  private Summary slotAt(long slot) {
    return slots.computeIfAbsent(slot, fresh -> new Summary(plant));
  }

  private Optional<RecentVehicle> vehicle(String id) {
    return Optional.ofNullable(
        vehicles.size() < MAX_VEHICLES
            ? vehicles.computeIfAbsent(id, RecentVehicle::new)
            : vehicles.get(id));
  }
}

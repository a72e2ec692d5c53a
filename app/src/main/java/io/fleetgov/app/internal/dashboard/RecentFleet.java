package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Adoption;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.LetterFigures;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.FaultHeader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The sums over the decisions and dead letters in a {@link Span}. They do not depend on the order
 * in which partitions are read, or on when reading began.
 */
final class RecentFleet {
  /** Each takes up to 12 kB. Further ones count for the fleet alone. */
  static final int MAX_VEHICLES = 50_000;

  private static final int LETTERS_KEPT = 10;

  final PlantSpec plant;
  final Span span;
  final NavigableMap<Long, FleetSlot> slots = new TreeMap<>();
  final Map<String, Vehicle> vehicles = new HashMap<>();

  /** The newest first. */
  final Deque<Figures> latestLetters = new ArrayDeque<>();

  private final Deque<Long> letterSlots = new ArrayDeque<>();

  RecentFleet(PlantSpec plant, Span span) {
    this.plant = plant;
    this.span = span;
  }

  /** Moves the span on to a record's time. Returns whether the record is in it. */
  boolean reach(long timestampMs) {
    long before = span.first();
    long slot = span.slotOf(span.reach(timestampMs));
    long first = span.first();
    if (first != before) {
      slots.headMap(first).clear();
      vehicles.values().removeIf(vehicle -> vehicle.forgetBefore(first));
      while (!letterSlots.isEmpty() && letterSlots.getLast() < first) {
        letterSlots.removeLast();
        latestLetters.removeLast();
      }
    }
    return slot >= first;
  }

  void add(DecisionFrame frame, ConsumerRecord<?, ?> record) {
    within(
        record.timestamp(),
        (timeMs, slot) -> {
          Counts counts =
              slot.add(frame, FrameFaults.of(frame, FaultHeader.read(record.headers()), plant));
          vehicle(frame.getVehicleId())
              .ifPresent(
                  vehicle -> {
                    Vehicle.Slot own = vehicle.add(span.slotOf(timeMs), timeMs, counts);
                    own.release = Adoption.tells(frame) ? frame.getVehicleRelease() : own.release;
                    if (!frame.getLate() && !frame.getSequence().isEmpty()) {
                      vehicle.places.add(
                          new FramePlaces.Place(
                              record.partition(), record.offset(), frame.getSequence().size()),
                          counts.isUnsafe());
                    }
                  });
        });
  }

  void add(DeadLetterBox.Entry entry) {
    within(
        entry.time().toEpochMilli(),
        (timeMs, slot) -> {
          Counts counts = slot.add(entry);
          DeadLetterBox.vehicleOf(entry.letter())
              .flatMap(this::vehicle)
              .ifPresent(vehicle -> vehicle.add(span.slotOf(timeMs), timeMs, counts));
          latestLetters.addFirst(LetterFigures.describe(entry));
          letterSlots.addFirst(span.slotOf(timeMs));
          if (latestLetters.size() > LETTERS_KEPT) {
            latestLetters.removeLast();
            letterSlots.removeLast();
          }
        });
  }

  void addUnreadable(long timestampMs) {
    within(timestampMs, (timeMs, slot) -> slot.unreadable++);
  }

  FleetSlot total() {
    FleetSlot total = new FleetSlot(plant);
    slots.values().forEach(total::addAll);
    return total;
  }

  private void within(long timestampMs, BiConsumer<Long, FleetSlot> adding) {
    long timeMs = Math.min(timestampMs, System.currentTimeMillis());
    if (reach(timeMs)) {
      adding.accept(
          timeMs, slots.computeIfAbsent(span.slotOf(timeMs), fresh -> new FleetSlot(plant)));
    }
  }

  private Optional<Vehicle> vehicle(String id) {
    return Optional.ofNullable(
        vehicles.size() < MAX_VEHICLES
            ? vehicles.computeIfAbsent(id, Vehicle::new)
            : vehicles.get(id));
  }
}

package io.fleetgov.app.internal.dashboard;

import io.fleetgov.app.internal.report.Adoption;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.Releases;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One vehicle's counts, and the release that it reported, slot by slot. */
final class Vehicle {
  /** What a vehicle did in one slot. */
  static final class Slot {
    final long number;
    final Counts counts = new Counts();

    /** From its last frame there that says; -1 if none does. */
    long release = -1;

    Slot(long number) {
      this.number = number;
    }
  }

  final String id;
  final double canaryRank;
  final FramePlaces places = new FramePlaces();

  /** The oldest first. */
  private final List<Slot> slots = new ArrayList<>();

  private long lastSeenMs;

  Vehicle(String id) {
    this.id = id;
    canaryRank = Lineup.canaryRank(id);
  }

  /** Decisions and dead letters are read apart, so an earlier slot may come late. */
  Slot add(long slotNumber, long timeMs, Counts counts) {
    lastSeenMs = Math.max(lastSeenMs, timeMs);
    int place = slots.size();
    while (place > 0 && slots.get(place - 1).number >= slotNumber) {
      place--;
    }
    if (place == slots.size() || slots.get(place).number != slotNumber) {
      slots.add(place, new Slot(slotNumber));
    }
    slots.get(place).counts.addAll(counts);
    return slots.get(place);
  }

  /** Returns whether nothing is left. */
  boolean forgetBefore(long firstSlot) {
    while (!slots.isEmpty() && slots.get(0).number < firstSlot) {
      slots.remove(0);
    }
    return slots.isEmpty();
  }

  List<Slot> slots() {
    return slots;
  }

  Instant lastSeen() {
    return Instant.ofEpochMilli(lastSeenMs);
  }

  Counts total() {
    Counts total = new Counts();
    slots.forEach(slot -> total.addAll(slot.counts));
    return total;
  }

  /** The last that it reported; -1 for none. */
  long release() {
    for (int i = slots.size() - 1; i >= 0; i--) {
      if (slots.get(i).release >= 0) {
        return slots.get(i).release;
      }
    }
    return -1;
  }

  /** The model that it runs under a release. */
  long versionUnder(long release, Map<Long, Release> known) {
    Release found = known.get(release);
    return found == null ? Adoption.UNKNOWN : Releases.versionFor(found, canaryRank);
  }
}

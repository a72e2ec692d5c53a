package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.fleet.internal.release.Lineup;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One vehicle's counts, and the release that it reported, slot by slot. */
public final class RecentVehicle {
  /** A vehicle's counts, and the proposal gap of the models that served it. */
  public record Standing(Counts counts, Rms proposalGap) {
    /**
     * The worst first: violations, then lost telemetry, then the supervisor's and the guard's work,
     * then the gap.
     */
    public static final Comparator<Standing> BY_TROUBLE =
        Comparator.<Standing>comparingLong(each -> each.counts.violations())
            .thenComparingLong(each -> each.counts.rejected() + each.counts.letters())
            .thenComparingLong(each -> each.counts.supervised() + each.counts.costly())
            .thenComparingLong(each -> each.counts.count(DecisionStatus.HELD))
            .thenComparingLong(each -> each.counts.overruled())
            .thenComparingDouble(
                each -> each.proposalGap.count() == 0 ? 0 : each.proposalGap.value())
            .reversed();

    private Standing() {
      this(new Counts(), new Rms());
    }

    public static Standing of(Summary summary) {
      Standing standing = new Standing();
      standing.add(summary);
      return standing;
    }

    private void add(Summary summary) {
      summary.parts().forEach(part -> counts.addAll(part.counts));
      summary.forEachServed(served -> proposalGap.addAll(served.proposalGap));
    }
  }

  /** What a vehicle did in one slot. */
  static final class Slot {
    final long number;
    final Standing standing = new Standing();

    /** From its last frame there that says; -1 if none does. */
    long release = -1;

    Slot(long number) {
      this.number = number;
    }
  }

  public final String id;
  public final FramePlaces places = new FramePlaces(FramePlaces.Reach.DASHBOARD);

  final double canaryRank;

  /** The oldest first. */
  final List<Slot> slots = new ArrayList<>();

  private long lastSeenMs;

  RecentVehicle(String id) {
    this.id = id;
    canaryRank = Lineup.canaryRank(id);
  }

  /** Summaries and dead letters are read apart, so an earlier slot may come late. */
  void add(long slotNumber, long timeMs, Summary summary, Sighting sighting) {
    lastSeenMs = Math.max(lastSeenMs, timeMs);
    int place = slots.size();
    while (place > 0 && slots.get(place - 1).number >= slotNumber) {
      place--;
    }
    if (place == slots.size() || slots.get(place).number != slotNumber) {
      slots.add(place, new Slot(slotNumber));
    }
    Slot slot = slots.get(place);
    slot.standing.add(summary);
    slot.release = sighting.isKnown() ? sighting.release() : slot.release;
  }

  /** Returns whether nothing is left. */
  boolean forgetBefore(long firstSlot) {
    while (!slots.isEmpty() && slots.get(0).number < firstSlot) {
      slots.remove(0);
    }
    return slots.isEmpty();
  }

  public Instant lastSeen() {
    return Instant.ofEpochMilli(lastSeenMs);
  }

  public Standing total() {
    Standing total = new Standing();
    for (Slot slot : slots) {
      total.counts.addAll(slot.standing.counts);
      total.proposalGap.addAll(slot.standing.proposalGap);
    }
    return total;
  }

  /** The last release that it reported. */
  public Sighting sighting() {
    for (int i = slots.size() - 1; i >= 0; i--) {
      if (slots.get(i).release >= 0) {
        return new Sighting(slots.get(i).release, lastSeenMs);
      }
    }
    return Sighting.NONE;
  }
}

package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Makes the summaries of every {@link Level} from one writer's frames on one partition.
 *
 * <p>Those of a commit are complete. The longer ones only save readers time, so they wait in
 * memory: one that a crash loses, or that no later commit closes, leaves no hole.
 */
public final class Rollups {
  private final int partition;
  private final PlantSpec plant;
  private final LongSupplier maxHeapBytes;
  private final Consumer<StoredSummary> sink;
  private final Map<Level, StoredSummary> open = new EnumMap<>(Level.class);

  /** Where the last transaction's records ended, until the next one's first frame. */
  private long committedEnd = Long.MIN_VALUE;

  private long lastMs;

  /** A summary that takes more than {@code maxHeapBytes} is closed before its time. */
  public Rollups(
      int partition, PlantSpec plant, LongSupplier maxHeapBytes, Consumer<StoredSummary> sink) {
    this.partition = partition;
    this.plant = plant;
    this.maxHeapBytes = maxHeapBytes;
    this.sink = sink;
  }

  /** Takes the present transaction's frames, in order. */
  public void add(FrameSummariser.Summed frame, long offset, long decidedMs) {
    // One offset between two of this writer's transactions can only be the first one's marker.
    long clearFrom = offset == committedEnd + 1 ? committedEnd : offset;
    committedEnd = Long.MIN_VALUE;
    lastMs = decidedMs;
    extend(
        Level.COMMIT,
        new Coverage(clearFrom, offset, offset + 1),
        frame.at(partition, offset, decidedMs));
  }

  /** Hands over what the present transaction must hold. */
  public void commit() {
    StoredSummary last = open.get(Level.COMMIT);
    if (last != null) {
      committedEnd = last.coverage().end();
      close(last);
    }
  }

  /** Hands over all that is open, if it has had no frame since a time. Returns whether it did. */
  public boolean closeIfIdleSince(long timeMs) {
    if (lastMs >= timeMs) {
      return false;
    }
    Level.ALL.forEach(level -> Optional.ofNullable(open.get(level)).ifPresent(this::close));
    return true;
  }

  private void extend(Level level, Coverage more, FleetSummary fleet) {
    StoredSummary before = open.get(level);
    if (before != null
        && (before.coverage().end() != more.clearFrom()
            || level.periodOf(before.fleet().firstMs()) != level.periodOf(fleet.firstMs()))) {
      close(before);
      before = null;
    }
    FleetSummary sums = before == null ? new FleetSummary(plant) : before.fleet();
    sums.addAll(fleet);
    Coverage start = before == null ? more : before.coverage();
    StoredSummary now =
        new StoredSummary(
            partition, level, new Coverage(start.clearFrom(), start.first(), more.end()), sums);
    open.put(level, now);
    // The shorter ones are bounded by the frames that their time allows.
    if (level.compareTo(Level.MINUTE) >= 0 && sums.heapBytes() > maxHeapBytes.getAsLong()) {
      close(now);
    }
  }

  private void close(StoredSummary summary) {
    open.remove(summary.level());
    sink.accept(summary);
    int next = summary.level().number() + 1;
    if (next < Level.ALL.size()) {
      extend(Level.ALL.get(next), summary.coverage(), summary.fleet());
    }
  }
}

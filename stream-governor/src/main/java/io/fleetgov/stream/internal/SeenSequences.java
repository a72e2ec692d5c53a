package io.fleetgov.stream.internal;

import io.fleetgov.avro.TripState;
import io.fleetgov.schemas.Wire;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sequence numbers seen of one trip. A trip that arrives whole is a single range. */
final class SeenSequences {
  /** Keeps the stored form far below Kafka's limit on a changelog record. */
  static final int MAX_RANGES = 10_000;

  /** From the start of each range to one past its end. Ranges never touch. */
  private final TreeMap<Long, Long> ranges = new TreeMap<>();

  static SeenSequences decode(byte @Nullable [] stored) {
    SeenSequences seen = new SeenSequences();
    if (stored != null) {
      TripState state = Wire.TRIP_STATE.decode(stored);
      for (int range = 0; range < state.getStarts().size(); range++) {
        seen.ranges.put(state.getStarts().get(range), state.getEnds().get(range));
      }
    }
    return seen;
  }

  byte[] encode(Instant now) {
    return Wire.TRIP_STATE.encode(
        TripState.newBuilder()
            .setStarts(List.copyOf(ranges.keySet()))
            .setEnds(List.copyOf(ranges.values()))
            .setUpdated(now)
            .build());
  }

  /** Adds a frame's numbers, and returns the places in the frame of those that were new. */
  int[] add(long first, int count) {
    int[] fresh = IntStream.range(0, count).filter(i -> !contains(first + i)).toArray();
    Map.Entry<Long, Long> before = ranges.floorEntry(first);
    long start = before != null && before.getValue() >= first ? before.getKey() : first;
    NavigableMap<Long, Long> absorbed = ranges.subMap(start, true, first + count, true);
    long end = absorbed.values().stream().reduce(first + count, Math::max);
    absorbed.clear();
    ranges.put(start, end);
    return fresh;
  }

  boolean isTooFragmented() {
    return ranges.size() > MAX_RANGES;
  }

  private boolean contains(long sequence) {
    Map.Entry<Long, Long> range = ranges.floorEntry(sequence);
    return range != null && sequence < range.getValue();
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.avro.TripState;
import io.fleetgov.schemas.Wire;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The sequence numbers seen of one trip. A trip that arrives whole is a single range. */
final class SeenSequences {
  /** Keeps the stored form far below Kafka's limit on a changelog record. */
  static final int MAX_RANGES = 10_000;

  /** From the start of each range to one past its end. Ranges never touch. */
  private final TreeMap<Long, Long> ranges = new TreeMap<>();

  static SeenSequences of(TripState stored) {
    SeenSequences seen = new SeenSequences();
    for (int range = 0;
        range < Math.min(stored.getStarts().size(), stored.getEnds().size());
        range++) {
      seen.ranges.put(stored.getStarts().get(range), stored.getEnds().get(range));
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

  boolean isEmpty() {
    return ranges.isEmpty();
  }

  /** Of some places in a frame that begins at {@code first}, those whose numbers are new. */
  int[] unseen(long first, int[] places) {
    return Arrays.stream(places).filter(place -> !contains(first + place)).toArray();
  }

  /** Adds the numbers at some places, which must rise, of a frame that begins at {@code first}. */
  void add(long first, int[] places) {
    int runStart = 0;
    for (int i = 1; i <= places.length; i++) {
      if (i == places.length || places[i] != places[i - 1] + 1) {
        addRun(first + places[runStart], i - runStart);
        runStart = i;
      }
    }
  }

  private void addRun(long first, int count) {
    Map.Entry<Long, Long> before = ranges.floorEntry(first);
    long start = before != null && before.getValue() >= first ? before.getKey() : first;
    NavigableMap<Long, Long> absorbed = ranges.subMap(start, true, first + count, true);
    long end = absorbed.values().stream().reduce(first + count, Math::max);
    absorbed.clear();
    ranges.put(start, end);
  }

  boolean isTooFragmented() {
    return ranges.size() > MAX_RANGES;
  }

  private boolean contains(long sequence) {
    Map.Entry<Long, Long> range = ranges.floorEntry(sequence);
    return range != null && sequence < range.getValue();
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.fleet.internal.summary.FrameSummariser;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes a decision's sums from the processor to the {@link StreamProducer}, past the sink of Kafka
 * Streams, which carries bytes alone. Thread-safe.
 */
final class SummaryHandover {
  /** An array is equal only to itself, and the sink passes the very same one on. */
  @SuppressWarnings("ArrayAsKeyOfSetOrMap")
  private final Map<byte[], FrameSummariser.Summed> onTheirWay = new ConcurrentHashMap<>();

  /** {@code forward} must give the sink this very value. */
  void accompany(byte[] value, FrameSummariser.Summed sums, Runnable forward) {
    onTheirWay.put(value, sums);
    try {
      forward.run();
    } finally {
      onTheirWay.remove(value);
    }
  }

  FrameSummariser.@Nullable Summed sumsOf(byte @Nullable [] value) {
    return value == null ? null : onTheirWay.get(value);
  }
}

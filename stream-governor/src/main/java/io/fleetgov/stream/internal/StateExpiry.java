package io.fleetgov.stream.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Forgets a store's old entries, a slice at a time so that no frame waits long. */
final class StateExpiry implements Punctuator {
  static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final int ENTRIES_A_TURN = 2_000;

  private final KeyValueStore<String, byte[]> store;
  private final Function<byte[], Instant> updatedAt;
  private final Duration memory;
  private @Nullable String resumeAt;

  StateExpiry(
      KeyValueStore<String, byte[]> store, Function<byte[], Instant> updatedAt, Duration memory) {
    this.store = store;
    this.updatedAt = updatedAt;
    this.memory = memory;
  }

  @Override
  public void punctuate(long nowMs) {
    Instant oldest = Instant.ofEpochMilli(nowMs).minus(memory);
    List<String> expired = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> slice = store.range(resumeAt, null)) {
      for (int seen = 0; seen < ENTRIES_A_TURN && slice.hasNext(); seen++) {
        KeyValue<String, byte[]> entry = slice.next();
        if (updatedAt.apply(entry.value).isBefore(oldest)) {
          expired.add(entry.key);
        }
      }
      resumeAt = slice.hasNext() ? slice.peekNextKey() : null;
    }
    expired.forEach(store::delete);
  }
}

package io.fleetgov.stream.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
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
  private final StoredState<?> entries;
  private final Duration memory;
  private @Nullable String resumeAt;

  StateExpiry(KeyValueStore<String, byte[]> store, StoredState<?> entries, Duration memory) {
    this.store = store;
    this.entries = entries;
    this.memory = memory;
  }

  @Override
  public void punctuate(long nowMs) {
    Instant oldest = Instant.ofEpochMilli(nowMs).minus(memory);
    List<String> expired = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> slice = store.range(resumeAt, null)) {
      for (int seen = 0; seen < ENTRIES_A_TURN && slice.hasNext(); seen++) {
        KeyValue<String, byte[]> entry = slice.next();
        // One that cannot be read is left to the version that wrote it.
        if (entries.updated(entry.value).filter(oldest::isAfter).isPresent()) {
          expired.add(entry.key);
        }
      }
      resumeAt = slice.hasNext() ? slice.peekNextKey() : null;
    }
    expired.forEach(store::delete);
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Forgets old trips, a slice of the store at a time so that no frame waits long. */
final class TripExpiry implements Punctuator {
  static final Duration INTERVAL = Duration.ofSeconds(10);

  /** A sample that is sent again later than this counts as new. */
  static final Duration MEMORY = Duration.ofDays(30);

  private static final int TRIPS_A_TURN = 2_000;

  private final KeyValueStore<String, byte[]> trips;
  private @Nullable String resumeAt;

  TripExpiry(KeyValueStore<String, byte[]> trips) {
    this.trips = trips;
  }

  @Override
  public void punctuate(long nowMs) {
    Instant oldest = Instant.ofEpochMilli(nowMs).minus(MEMORY);
    List<String> expired = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> slice = trips.range(resumeAt, null)) {
      for (int seen = 0; seen < TRIPS_A_TURN && slice.hasNext(); seen++) {
        KeyValue<String, byte[]> trip = slice.next();
        if (Wire.TRIP_STATE.decode(trip.value).getUpdated().isBefore(oldest)) {
          expired.add(trip.key);
        }
      }
      resumeAt = slice.hasNext() ? slice.peekNextKey() : null;
    }
    expired.forEach(trips::delete);
  }
}

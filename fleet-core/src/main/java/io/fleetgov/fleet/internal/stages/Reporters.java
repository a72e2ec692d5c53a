package io.fleetgov.fleet.internal.stages;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** Knows whether there is a fleet, or only a vehicle or two as on a test rig. */
final class Reporters {

  /** A vehicle still reports if it was heard this long before the newest decision. */
  private static final Duration SILENCE = Duration.ofMinutes(5);

  /** The latest few, and when. */
  private final Map<String, Instant> heard = new HashMap<>();

  void add(String vehicleId, Instant at) {
    heard.merge(vehicleId, at, (one, other) -> one.isAfter(other) ? one : other);
    if (heard.size() > Evidence.QUORUM) {
      heard.remove(Collections.min(heard.entrySet(), Map.Entry.comparingByValue()).getKey());
    }
  }

  /** How many vehicles must agree, from 1 to the quorum, counting only those heard since a time. */
  int quorumSince(Instant since) {
    Instant oldest = heard.values().stream().max(Instant::compareTo).orElse(since).minus(SILENCE);
    return (int)
        Math.max(
            1,
            heard.values().stream()
                .filter(at -> !at.isBefore(oldest) && !at.isBefore(since))
                .count());
  }
}

package io.fleetgov.app.internal.demo;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.internal.Text;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Holds the decisions on a drive's sound vehicles against what they sent. */
final class SampleAudit {
  private SampleAudit() {}

  /**
   * Returns how many samples of these vehicles were decided.
   *
   * @throws IllegalStateException if any was decided twice, or they are not as many as were sent
   */
  static long requireEachOnce(
      Cluster cluster, String driveId, Set<String> vehicleIds, long samplesSent) {
    Map<List<String>, BitSet> trips = new HashMap<>();
    AtomicLong decisions = new AtomicLong();
    try (TopicReader reader = new TopicReader(cluster, Topics.DECISIONS)) {
      reader.readToEnd(
          record -> {
            DecisionFrame frame = Wire.DECISION.decode(record.value());
            if (vehicleIds.contains(frame.getVehicleId())
                && frame.getTripId().startsWith(driveId)) {
              BitSet trip =
                  trips.computeIfAbsent(
                      List.of(frame.getVehicleId(), frame.getTripId()), fresh -> new BitSet());
              frame.getSequence().forEach(sequence -> trip.set(Math.toIntExact(sequence)));
              decisions.addAndGet(frame.getSequence().size());
            }
          });
    }
    long decided = trips.values().stream().mapToLong(BitSet::cardinality).sum();
    if (decided != samplesSent || decisions.get() != decided) {
      throw new IllegalStateException(
          Text.format(
              "the sound vehicles sent %d samples, of which %d have %d decisions",
              samplesSent, decided, decisions.get()));
    }
    return decided;
  }
}

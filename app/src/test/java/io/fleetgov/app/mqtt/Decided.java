package io.fleetgov.app.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The samples that have a decision, of some vehicles. Reading them fails if one has two. */
public final class Decided {
  /** As in the C library. */
  private static final int TRIP_SAMPLES = 6_000;

  private final Map<List<String>, BitSet> trips = new HashMap<>();
  private long duplicates;
  private long late;

  public Decided(Cluster cluster, Predicate<String> vehicles) {
    try (TopicReader reader = new TopicReader(cluster, Topics.DECISIONS)) {
      reader.readToEnd(
          record -> {
            if (vehicles.test(new String(record.key(), UTF_8))) {
              add(Wire.DECISION.decode(record.value()));
            }
          });
    }
  }

  private void add(DecisionFrame frame) {
    BitSet trip =
        trips.computeIfAbsent(
            List.of(frame.getVehicleId(), frame.getTripId()), fresh -> new BitSet());
    for (long sequence : frame.getSequence()) {
      if (trip.get((int) sequence)) {
        throw new AssertionError("a second decision on " + sequence + " of " + frame.getTripId());
      }
      trip.set((int) sequence);
    }
    duplicates += frame.getDuplicates();
    late += frame.getLate() ? frame.getSequence().size() : 0;
  }

  /** By vehicle and trip. */
  public Map<List<String>, BitSet> trips() {
    return trips;
  }

  public Figures figures() {
    return new Figures()
        .with("samples_decided_once", trips.values().stream().mapToLong(BitSet::cardinality).sum())
        .with("samples_resent", duplicates)
        .with("samples_late", late);
  }

  /** By drive, numbered as the agent does. */
  public Map<String, BitSet> drivesOf(Agent agent) {
    Map<String, BitSet> drives = new HashMap<>();
    trips.forEach(
        (key, sequences) -> {
          if (key.get(0).equals(agent.vehicleId)) {
            String[] driveAndTrip = key.get(1).split("-", -1);
            BitSet drive = drives.computeIfAbsent(driveAndTrip[0], fresh -> new BitSet());
            int first = TRIP_SAMPLES * Integer.parseInt(driveAndTrip[1]);
            sequences.stream().forEach(sequence -> drive.set(first + sequence));
          }
        });
    return drives;
  }

  /**
   * A kill can come between spooling a frame and saying so. That frame must then be decided too.
   */
  public void requireAllSpooledBy(Agent agent) throws IOException {
    Map<String, BitSet> decided = drivesOf(agent);
    Map<String, BitSet> spooled = agent.spooled();
    assertThat(spooled).isNotEmpty();
    assertThat(decided.keySet()).containsAll(spooled.keySet());
    decided.forEach(
        (drive, samples) -> {
          int said = spooled.getOrDefault(drive, new BitSet()).length();
          assertThat(samples.cardinality())
              .as("samples of " + drive)
              .isEqualTo(samples.length())
              .isBetween(said, said + 50);
        });
  }
}

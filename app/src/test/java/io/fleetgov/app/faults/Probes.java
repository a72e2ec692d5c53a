package io.fleetgov.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.app.Frames;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;

/** Telemetry of the test's own: sound, resent and bad frames, for every partition. */
final class Probes implements AutoCloseable {
  private static final int SAMPLES = 10;

  private final Cluster cluster;
  private final Step healthCheck;
  private final TopicReader decisions;
  private final Collection<String> vehicles;
  private int trips;
  private long samplesAcknowledged;
  private long badRecords;

  /** The check runs during each wait, so that a governor's failure ends it at once. */
  Probes(Cluster cluster, int partitions, Step healthCheck) {
    this.cluster = cluster;
    this.healthCheck = healthCheck;

    decisions = new TopicReader(cluster, Topics.DECISIONS);
    Map<Integer, String> byPartition = new TreeMap<>();
    for (int i = 0; byPartition.size() < partitions; i++) {
      byPartition.putIfAbsent(
          Utils.toPositive(Utils.murmur2(("probe-" + i).getBytes(UTF_8))) % partitions,
          "probe-" + i);
    }
    vehicles = byPartition.values();
  }

  /** Returns once a frame sent now to each partition has a decision that readers can see. */
  void awaitAnswers() {
    String trip = "probe-" + ++trips;
    try (Sender sender = new Sender(cluster)) {
      for (String vehicle : vehicles) {
        // Only a governor that has kept or restored its state drops the trip before.
        send(sender, frame(vehicle, "probe-" + (trips - 1), 200));
        send(sender, frame(vehicle, trip, Double.NaN));
        sender.send(Topics.TELEMETRY, vehicle, "not a frame".getBytes(UTF_8));
        badRecords += 2;
        send(sender, frame(vehicle, trip, 200));
      }
      sender.flush();
    }
    Set<String> unanswered = new HashSet<>(vehicles);
    ServiceProcess.until(
        "decisions on " + trip,
        () -> {
          healthCheck.run();
          List<Long> ends = decisions.ends();
          do {
            decisions.poll(
                record -> {
                  String vehicle = new String(record.key(), UTF_8);
                  if (unanswered.contains(vehicle)
                      && Wire.DECISION.decode(record.value()).getTripId().equals(trip)) {
                    unanswered.remove(vehicle);
                  }
                });
          } while (!TopicReader.covers(decisions.positions(), ends) && !unanswered.isEmpty());
          return unanswered.isEmpty();
        });
  }

  long samplesAcknowledged() {
    return samplesAcknowledged;
  }

  long badRecords() {
    return badRecords;
  }

  private void send(Sender sender, TelemetryFrame frame) {
    sender.send(Topics.TELEMETRY, frame.getVehicleId(), Wire.TELEMETRY.encode(frame));
    samplesAcknowledged += SAMPLES;
  }

  private TelemetryFrame frame(String vehicle, String trip, double demandA) {
    return Frames.atRest(vehicle, trip, SAMPLES, demandA);
  }

  @Override
  public void close() {
    decisions.close();
  }
}

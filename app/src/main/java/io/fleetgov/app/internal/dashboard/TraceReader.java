package io.fleetgov.app.internal.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.report.VehicleTraces;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.RecordPicker;
import io.fleetgov.schemas.Topics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;

/** Fetches the samples for one vehicle's charts when they are asked for. Thread-safe. */
final class TraceReader implements AutoCloseable {
  private static final int TRACES_KEPT = 8;

  private final Plant plant;
  private final RecordPicker picker;

  /** Several viewers of a vehicle, or one of a vehicle that has stopped, cost one fetch. */
  private final Map<List<FramePlaces.Place>, ObjectNode> recent = new LinkedHashMap<>();

  TraceReader(Cluster cluster, Plant plant) {
    this.plant = plant;
    picker = new RecordPicker(cluster);
  }

  /** In the form that the report has. */
  synchronized ObjectNode read(List<FramePlaces.Place> places) {
    ObjectNode trace = recent.computeIfAbsent(places, this::fetch);
    if (recent.size() > TRACES_KEPT) {
      recent.remove(recent.keySet().iterator().next());
    }
    return trace;
  }

  private ObjectNode fetch(List<FramePlaces.Place> places) {
    Map<Integer, NavigableSet<Long>> offsets = new LinkedHashMap<>();
    places.forEach(
        place ->
            offsets
                .computeIfAbsent(place.partition(), fresh -> new TreeSet<>())
                .add(place.offset()));
    VehicleTraces traces = new VehicleTraces(plant);
    offsets.forEach(
        (partition, wanted) ->
            picker
                .pick(new TopicPartition(Topics.DECISIONS, partition), wanted)
                .forEach(value -> traces.add(DecisionRecords.decode(value, plant.spec()))));
    return traces.toJson();
  }

  @Override
  public synchronized void close() {
    picker.close();
  }
}

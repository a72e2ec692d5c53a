package io.fleetgov.app.internal.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.report.VehicleTraces;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.summary.FramePlace;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.summary.DecisionPicker;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Fetches the samples for one vehicle's charts when they are asked for. Thread-safe. */
final class TraceReader implements AutoCloseable {
  private static final int TRACES_KEPT = 8;

  private final Plant plant;
  private final DecisionPicker picker;

  /** Several viewers of a vehicle, or one of a vehicle that has stopped, cost one fetch. */
  private final Map<List<FramePlace>, ObjectNode> recent = new LinkedHashMap<>();

  TraceReader(Cluster cluster, Plant plant) {
    this.plant = plant;
    picker = new DecisionPicker(cluster, plant.spec(), Duration.ofSeconds(5));
  }

  /** In the form that the report has. */
  synchronized ObjectNode read(List<FramePlace> places) {
    ObjectNode trace = recent.computeIfAbsent(places, this::fetch);
    if (recent.size() > TRACES_KEPT) {
      recent.remove(recent.keySet().iterator().next());
    }
    return trace;
  }

  private ObjectNode fetch(List<FramePlace> places) {
    VehicleTraces traces = new VehicleTraces(plant);
    DecisionPicker.inOrder(places, picker.pick(places)).forEach(traces::add);
    return traces.toJson();
  }

  @Override
  public synchronized void close() {
    picker.close();
  }
}

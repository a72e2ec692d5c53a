package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.CompressorMap;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.shadow.DecisionRecords;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** The latest samples of the first few vehicles by id, for the charts. */
final class VehicleTraces {
  static final int MAX_VEHICLES = 4;
  static final int MAX_SAMPLES = 20_000;

  private final AirPathConstants plant = new AirPathConstants(AirPathParameters.defaults());
  private final CompressorMap map = new CompressorMap(plant);
  private final TreeMap<String, Deque<Point>> traces = new TreeMap<>();

  private record Point(
      double timeS,
      double demandA,
      double nominalA,
      double commandA,
      double labelA,
      double oxygenRatio,
      double flowGS,
      double pressureRatio,
      long version) {}

  void add(DecisionFrame frame) {
    if (frame.getLate() || frame.getSequence().isEmpty()) {
      return;
    }
    Deque<Point> trace = traces.computeIfAbsent(frame.getVehicleId(), id -> new ArrayDeque<>());
    if (traces.size() > MAX_VEHICLES
        && traces.pollLastEntry().getKey().equals(frame.getVehicleId())) {
      return;
    }
    for (int i = 0; i < frame.getSequence().size(); i++) {
      double timeS = frame.getTimeS().get(i);
      // A chart needs rising times. A short step back is a swapped row, a long one a new drive.
      if (!trace.isEmpty()
          && (timeS < trace.getLast().timeS - 1 || timeS <= trace.getFirst().timeS)) {
        trace.clear();
      }
      if (frame.getStatus().get(i) != DecisionStatus.OUTSIDE_ENVELOPE
          && (trace.isEmpty() || timeS > trace.getLast().timeS)) {
        trace.addLast(point(frame, i));
      }
      if (trace.size() > MAX_SAMPLES) {
        trace.removeFirst();
      }
    }
  }

  private Point point(DecisionFrame frame, int i) {
    double[] state = Columns.row(frame.getState(), i);
    return new Point(
        frame.getTimeS().get(i),
        frame.getDemandA().get(i),
        frame.getNominalA().get(i),
        frame.getCommandA().get(i),
        DecisionRecords.isLabelled(frame) ? frame.getLabelA().get(i) : Double.NaN,
        plant.minOxygenRatio + frame.getMargins().get(AirPathDynamics.STARVATION).get(i),
        1000 * map.flowAt(state[AirPathDynamics.OMEGA], state[AirPathDynamics.P_SM]),
        state[AirPathDynamics.P_SM] / plant.ambientPa,
        frame.getModelVersion());
  }

  /** The limits, as pressure ratio over flow in g/s, and each vehicle's columns. */
  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("min_oxygen_ratio", plant.minOxygenRatio);
    json.putObject("surge").put("slope", plant.surgeSlope / 1000).put("offset", plant.surgeOffset);
    json.putObject("choke").put("slope", plant.chokeSlope / 1000).put("offset", plant.chokeOffset);
    ArrayNode vehicles = json.putArray("vehicles");
    traces.forEach(
        (id, trace) -> {
          if (!trace.isEmpty()) {
            ObjectNode vehicle = vehicles.addObject().put("id", id);
            column(vehicle, "time_s", trace, Point::timeS);
            column(vehicle, "demand_a", trace, Point::demandA);
            column(vehicle, "nominal_a", trace, Point::nominalA);
            column(vehicle, "command_a", trace, Point::commandA);
            column(vehicle, "label_a", trace, Point::labelA);
            column(vehicle, "oxygen_ratio", trace, Point::oxygenRatio);
            column(vehicle, "flow_g_s", trace, Point::flowGS);
            column(vehicle, "pressure_ratio", trace, Point::pressureRatio);
            column(vehicle, "version", trace, Point::version);
          }
        });
    return json;
  }

  /** Four decimals are finer than a pixel, and halve the page's size. */
  private static void column(
      ObjectNode vehicle, String name, Deque<Point> trace, ToDoubleFunction<Point> value) {
    ArrayNode column = vehicle.putArray(name);
    trace.stream()
        .mapToDouble(value)
        .forEach(
            number ->
                column.add(
                    Double.isFinite(number)
                        ? Double.valueOf(Math.rint(number * 1e4) / 1e4)
                        : null));
  }
}

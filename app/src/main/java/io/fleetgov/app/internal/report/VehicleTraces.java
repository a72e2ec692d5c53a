package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.traits.Charts;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Some vehicles' samples, for the charts. */
public final class VehicleTraces {

  static final int MAX_SAMPLES = 20_000;

  private final Plant plant;
  private final Map<String, Deque<Point>> traces = new LinkedHashMap<>();

  @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
  private record Point(
      double timeS,
      double demandA,
      double nominalA,
      double commandA,
      double labelA,
      double appliedA,
      double[] state,
      double[] margins,
      long version) {}

  public VehicleTraces(Plant plant) {
    this.plant = plant;
  }

  public void add(DecisionFrame frame) {
    if (frame.getLate() || frame.getSequence().isEmpty()) {
      return;
    }
    Deque<Point> trace = traces.computeIfAbsent(frame.getVehicleId(), id -> new ArrayDeque<>());

    for (int i = 0; i < frame.getSequence().size(); i++) {
      double timeS = frame.getTimeS().get(i);
      if (FrameFaults.isWildTime(timeS)) {
        continue;
      }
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

  private static Point point(DecisionFrame frame, int i) {
    return new Point(
        frame.getTimeS().get(i),
        frame.getDemandA().get(i),
        frame.getNominalA().get(i),
        frame.getCommandA().get(i),
        DecisionRecords.isLabelled(frame) ? frame.getLabelA().get(i) : Double.NaN,
        frame.getAppliedA().isEmpty() ? Double.NaN : frame.getAppliedA().get(i),
        Columns.row(frame.getState(), i),
        // What happened, which the shadow's command would hide on a vehicle that applies another.
        Columns.row(DecisionRecords.ownMargins(frame), i),
        frame.getModelVersion());
  }

  /** Each vehicle's commands, and the columns and limits that its plant offers. */
  public ObjectNode toJson() {
    Charts charts = PlantTraits.of(plant).newCharts();
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("command_unit", plant.spec().commandUnit());
    json.setAll(limitsOf(charts));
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
            // A vehicle that runs this very governor would only draw the command twice.
            if (trace.stream().anyMatch(point -> Math.abs(point.appliedA - point.commandA) > 0)) {
              column(vehicle, "applied_a", trace, Point::appliedA);
            }
            charts
                .columns()
                .forEach(
                    (name, value) ->
                        column(
                            vehicle,
                            name,
                            trace,
                            point -> value.valueAt(point.state, point.margins)));
            column(vehicle, "version", trace, Point::version);
          }
        });
    return json;
  }

  static ObjectNode limitsOf(Charts charts) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    charts.levels().forEach(json::put);
    charts
        .lines()
        .forEach(
            (name, line) ->
                json.putObject(name).put("slope", line.slope()).put("offset", line.offset()));
    return json;
  }

  private static void column(
      ObjectNode vehicle, String name, Deque<Point> trace, ToDoubleFunction<Point> value) {
    HtmlReport.putColumn(vehicle, name, trace.stream().mapToDouble(value));
  }
}

package io.fleetgov.app.internal.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.CompressorMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;

/** What the charts that only the air path has need to know of it. */
final class AirPathCharts {
  private final AirPathConstants plant;
  private final CompressorMap map;

  AirPathCharts(AirPathPlant airPath) {
    plant = new AirPathConstants(new AirPathParameters(airPath.parameters()));
    map = new CompressorMap(plant);
  }

  /** The lines are pressure ratio over flow in g/s. */
  ObjectNode limits() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("min_oxygen_ratio", plant.minOxygenRatio);
    json.putObject("surge").put("slope", plant.surgeSlope / 1000).put("offset", plant.surgeOffset);
    json.putObject("choke").put("slope", plant.chokeSlope / 1000).put("offset", plant.chokeOffset);
    return json;
  }

  /** Each column's value, from a sample's state and its distances from the limits. */
  Map<String, ToDoubleBiFunction<double[], double[]>> columns() {
    return new TreeMap<>(
        Map.of(
            "oxygen_ratio",
                (state, margins) -> plant.minOxygenRatio + margins[AirPathDynamics.STARVATION],
            "flow_g_s",
                (state, margins) ->
                    1000 * map.flowAt(state[AirPathDynamics.OMEGA], state[AirPathDynamics.P_SM]),
            "pressure_ratio", (state, margins) -> state[AirPathDynamics.P_SM] / plant.ambientPa));
  }
}

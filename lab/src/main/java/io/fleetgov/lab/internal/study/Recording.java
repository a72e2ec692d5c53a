package io.fleetgov.lab.internal.study;

import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.loop.ClosedLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A drive's samples, for charts. The constraints are the simulated plant's true ones. */
public final class Recording {
  private final AirPathConstants limits = new AirPathConstants(AirPathParameters.defaults());
  private final Map<String, List<Double>> columns = new LinkedHashMap<>();

  private int stall;
  private int longestStall;

  void add(ClosedLoop loop) {
    stall =
        loop.command() == loop.sample().previous()[0] && loop.command() != loop.clampedDemand()
            ? stall + 1
            : 0;
    longestStall = Math.max(longestStall, stall);
    // Surge and choke are two lines in flow and pressure, so together they give both.
    double surge = loop.constraint(AirPathDynamics.SURGE) / limits.ambientPa + limits.surgeOffset;
    double choke = loop.constraint(AirPathDynamics.CHOKE) / limits.ambientPa - limits.chokeOffset;
    double flowKgS = (surge + choke) / (limits.chokeSlope - limits.surgeSlope);
    add("time_s", loop.timeS());
    add("demand_a", loop.clampedDemand());
    add("command_a", loop.command());
    add("oxygen_ratio", limits.minOxygenRatio - loop.constraint(AirPathDynamics.STARVATION));
    add("flow_g_s", 1000 * flowKgS);
    add("pressure_ratio", surge + limits.surgeSlope * flowKgS);
  }

  private void add(String name, double value) {
    columns.computeIfAbsent(name, fresh -> new ArrayList<>()).add(value);
  }

  /** The most samples in a row at which the command stood still, short of the demand. */
  int longestStall() {
    return longestStall;
  }

  public Map<String, List<Double>> columns() {
    return Collections.unmodifiableMap(columns);
  }
}

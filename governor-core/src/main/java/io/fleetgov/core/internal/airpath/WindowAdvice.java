package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.plant.SteadyRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the changes of parameters that would let an air path rest across its window. */
final class WindowAdvice {
  /** Of the flow at the window's top. */
  private static final int FLOW_STEPS = 200;

  private final AirPathParameters p;
  private final AirPathConstants c;
  private final AirPathDynamics dynamics;
  private final Interval window;
  private final double[] values = new double[3];

  WindowAdvice(AirPathParameters p, AirPathConstants c, Interval window) {
    this.p = p;
    this.c = c;
    this.window = window;
    dynamics = new AirPathDynamics(c);
  }

  /** Refuses a window at an end of which the plant has no steady state. */
  static void requireSteadyStates(AirPathParameters p, AirPathConstants c, Interval window) {
    WindowAdvice advice = new WindowAdvice(p, c, window);
    try {
      advice.dynamics.equilibrium(window.min());
      advice.dynamics.equilibrium(window.max());
    } catch (NoSteadyStateException e) {
      throw new NoSteadyStateException(e.getMessage() + "; " + advice.forSteadyStates());
    }
  }

  private String forSteadyStates() {
    Interval reached = SteadyRange.where(window, dynamics::hasEquilibrium).orElse(null);
    if (reached == null) {
      return dynamics.steadyManifoldPa(window.max()) > c.ambientPa
          ? "no current of the window has one, so check compressor_diameter_m and the map"
          : "no current of the window has one, so lower throttle_area_m2";
    }
    List<String> changes = new ArrayList<>();
    if (reached.min() > window.min()) {
      double lowestA = SteadyRange.where(reached, this::keepsMargins).orElse(reached).min();
      changes.add(
          forIdle().map(flow -> flow + ", or ").orElse("")
              + Text.format("raise window_min_a to %.0f", Math.ceil(lowestA)));
    }
    if (reached.max() < window.max()) {
      changes.add(Text.format("lower window_max_a to %.0f", Math.floor(reached.max())));
    }
    return String.join("; and ", changes);
  }

  /** The least air flow at which the window's lowest current keeps the margins, if it does not. */
  Optional<String> forIdle() {
    for (int step = 1; step <= FLOW_STEPS && !keepsMargins(window.min()); step++) {
      // Rounded up to 0.1 g/s, so that the number in the message is the one that was tried.
      double flowKgS = Math.ceil(1e4 * c.c15 * window.max() * step / FLOW_STEPS) / 1e4;
      if (flowKgS > c.c15 * window.min() && keepsMargins(window.min(), flowKgS)) {
        return Optional.of(Text.format("set min_air_flow_kg_s to at least %.4f", flowKgS));
      }
    }
    return Optional.empty();
  }

  private boolean keepsMargins(double currentA) {
    return keepsMargins(currentA, c.c15 * c.airCurrent(currentA));
  }

  private boolean keepsMargins(double currentA, double flowKgS) {
    dynamics.steadyConstraints(currentA, flowKgS, values);
    double marginPa = p.get(AirPathParameter.STEADY_MARGIN_PRESSURE_RATIO) * c.ambientPa;
    return values[AirPathDynamics.STARVATION] <= -p.get(AirPathParameter.STEADY_MARGIN_OXYGEN_RATIO)
        && Math.max(values[AirPathDynamics.SURGE], values[AirPathDynamics.CHOKE]) <= -marginPa
        && dynamics.steadyManifoldPa(currentA, flowKgS) > c.ambientPa;
  }
}

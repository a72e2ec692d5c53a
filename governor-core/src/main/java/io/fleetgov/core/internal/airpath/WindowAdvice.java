package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.plant.SteadyRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the changes of parameters that would let an air path rest across its window. */
final class WindowAdvice {
  /** The flows that are tried go by this factor, from 1 g/s up to 2 kg/s. */
  private static final double FLOW_FACTOR = 1.01;

  private static final Interval FLOWS_KG_S = new Interval(1e-3, 2);

  /** A map flattens out at its very top, and a rise needs room to overshoot. */
  private static final double TOP_SHARE = 0.95;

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
    Interval reached =
        SteadyRange.where(window, current -> dynamics.hasEquilibrium(current, flowAt(current)))
            .orElse(null);
    if (reached == null) {
      return dynamics.steadyManifoldPa(window.max(), flowAt(window.max())) > c.ambientPa
          ? "no current of the window has one, so fit the map to your compressor's own table; a wheel of another size has another map"
          : "no current of the window has one, so lower throttle_area_m2";
    }
    List<String> changes = new ArrayList<>();
    if (reached.min() > window.min()) {
      Optional<String> raise =
          SteadyRange.where(reached, this::keepsMargins)
              .map(range -> Text.format("raise window_min_a to %.0f", Math.ceil(range.min())));
      String either =
          Stream.of(forIdle(), raise)
              .flatMap(Optional::stream)
              .collect(Collectors.joining(", or "));
      changes.add(
          either.isEmpty()
              ? "no flow keeps the limits there, so check the surge and choke lines"
              : either);
    }
    if (reached.max() < window.max()) {
      changes.add(Text.format("lower window_max_a to %.0f", Math.floor(TOP_SHARE * reached.max())));
    }
    return String.join("; and ", changes);
  }

  /** The least air flow at which the window's lowest current keeps the margins, if it does not. */
  Optional<String> forIdle() {
    if (keepsMargins(window.min())) {
      return Optional.empty();
    }
    for (double tried = FLOWS_KG_S.min(); tried < FLOWS_KG_S.max(); tried *= FLOW_FACTOR) {
      // Rounded up to 0.1 g/s, so that the number in the message is the one that was tried.
      double flowKgS = Math.ceil(1e4 * tried) / 1e4;
      if (flowKgS > c.c15 * window.min()
          && keepsMargins(window.min(), flowKgS)
          && dynamics.hasEquilibrium(window.min(), flowKgS)) {
        return Optional.of(Text.format("set min_air_flow_kg_s to at least %.4f", flowKgS));
      }
    }
    return Optional.empty();
  }

  private boolean keepsMargins(double currentA) {
    return keepsMargins(currentA, flowAt(currentA));
  }

  private double flowAt(double currentA) {
    return dynamics.steadyFlow(currentA);
  }

  private boolean keepsMargins(double currentA, double flowKgS) {
    dynamics.steadyConstraints(currentA, flowKgS, values);
    double marginPa = p.get(AirPathParameter.STEADY_MARGIN_PRESSURE_RATIO) * c.ambientPa;
    return values[AirPathDynamics.STARVATION] <= -p.get(AirPathParameter.STEADY_MARGIN_OXYGEN_RATIO)
        && Math.max(values[AirPathDynamics.SURGE], values[AirPathDynamics.CHOKE]) <= -marginPa
        && dynamics.steadyManifoldPa(currentA, flowKgS) > c.ambientPa;
  }
}

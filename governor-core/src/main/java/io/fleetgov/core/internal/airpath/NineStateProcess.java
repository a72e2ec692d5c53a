package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.Motion;
import io.fleetgov.core.internal.plant.Newton;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Arrays;

/** The nine-state plant in motion. */
public final class NineStateProcess implements Motion {
  /** The hydrogen valve's mode, up to 275 /s, is at the limit of a 10 ms step. */
  private static final double LONGEST_STEP_S = 0.002;

  /** Lets the fast modes die down, so that Newton's method starts near the answer. */
  private static final double SETTLING_S = 1;

  /** Of the ambient pressure: how far from surge the lowest demand must rest. */
  private static final double SURGE_ROOM = 0.02;

  /** Of the envelope's highest speed: the rest is for the overshoot of a rise. */
  private static final double SPEED_SHARE = 0.97;

  private static final double WINDOW_GRID_A = 5;

  private final NineState equations;
  private final RungeKutta integrator;
  private final int substeps;
  final double[] state;

  /** At rest under a current. */
  public NineStateProcess(AirPathPlant plant, Climate climate, double currentA) {
    equations = new NineState(new AirPathParameters(plant.parameters()), climate);
    double stepS = plant.spec().stepS();
    // A plant that needs a shorter step than the paper's is a stiffer one here too.
    substeps = (int) Math.max(5, Math.ceil(stepS / LONGEST_STEP_S));
    integrator = new RungeKutta(NineState.SIZE, stepS / substeps, equations::rates);
    state = equations.near(plant.equilibrium(currentA));
    for (int step = 0; step * stepS < SETTLING_S; step++) {
      hold(currentA);
    }
    System.arraycopy(rest(currentA), 0, state, 0, state.length);
  }

  /**
   * The plant's window, narrowed to multiples of 5 A at which this one rests clear of surge and
   * within the compressor's map. A governor could never leave a start in surge.
   */
  public static Interval window(AirPathPlant plant, Climate climate) {
    Interval window = plant.spec().window();
    double lowA = window.min();
    while (lowA < window.max() && !restsSafely(plant, climate, lowA)) {
      lowA = WINDOW_GRID_A * (Math.floor(lowA / WINDOW_GRID_A) + 1);
    }
    double highA = window.max();
    while (highA > lowA && !restsSafely(plant, climate, highA)) {
      highA = WINDOW_GRID_A * (Math.ceil(highA / WINDOW_GRID_A) - 1);
    }
    if (highA <= lowA) {
      throw new NoSteadyStateException(
          "across the window, the nine-state plant rests in surge or beyond the compressor's map");
    }
    return new Interval(lowA, highA);
  }

  private static boolean restsSafely(AirPathPlant plant, Climate climate, double currentA) {
    double roomPa =
        SURGE_ROOM
            * new AirPathParameters(plant.parameters()).get(AirPathParameter.AMBIENT_PRESSURE_PA);
    double fastestRadS =
        SPEED_SHARE * plant.spec().states().get(AirPathDynamics.OMEGA).envelope().max();
    double[] values = new double[plant.spec().constraintCount()];
    try {
      NineStateProcess resting = new NineStateProcess(plant, climate, currentA);
      resting.constraints(currentA, values);
      return values[AirPathDynamics.SURGE] < -roomPa
          && resting.state[NineState.OMEGA] < fastestRadS;
    } catch (NoSteadyStateException e) {
      return false;
    }
  }

  private double[] rest(double currentA) {
    double[] scales = Arrays.stream(state).map(Math::abs).toArray();
    scales[NineState.INTEGRATOR] += 0.1;
    Newton.Rates rates =
        (x, f) -> {
          equations.rates(x, currentA, f);
          // Liquid water is never drained, so it has no steady state. It is pinned instead.
          f[NineState.CATHODE_WATER] = state[NineState.CATHODE_WATER] - x[NineState.CATHODE_WATER];
        };
    return Newton.rest(rates, state, scales)
        .orElseThrow(
            () ->
                new NoSteadyStateException(
                    Text.format("the nine-state plant has no steady state at %.4g A", currentA)));
  }

  @Override
  public void copyState(double[] reduced) {
    reduced[AirPathDynamics.P_CA] = equations.cathodePa(state);
    reduced[AirPathDynamics.OMEGA] = state[NineState.OMEGA];
    reduced[AirPathDynamics.P_SM] = state[NineState.P_SM];
    reduced[AirPathDynamics.INTEGRATOR] = state[NineState.INTEGRATOR];
  }

  @Override
  public void constraints(double currentA, double[] values) {
    equations.constraints(state, currentA, values);
  }

  @Override
  public void hold(double currentA) {
    for (int step = 0; step < substeps; step++) {
      integrator.step(state, currentA);
    }
  }
}

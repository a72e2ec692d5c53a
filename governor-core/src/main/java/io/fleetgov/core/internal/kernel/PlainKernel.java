package io.fleetgov.core.internal.kernel;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The kernel of a plant that has none: the plain equations, a lane at a time, to the textbook's
 * bits.
 */
public final class PlainKernel implements Kernel {
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double[] values;
  private final double[] slopes;

  // By lane.
  private final double[][] states;
  private final double[][] peaks;
  private final double[] commands = new double[LANES];
  private final boolean[] strayed = new boolean[LANES];
  private final boolean[] owesStep = new boolean[LANES];
  private final boolean[] leadsPair = new boolean[LANES];

  /**
   * Above 0, the lane lies this far along the tangent of the lane before, and its state is the
   * sensitivity.
   */
  private final double[] distances = new double[LANES];

  public PlainKernel(Plant plant) {
    PlantSpec spec = plant.spec();
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    values = new double[spec.constraintCount()];
    slopes = new double[spec.constraintCount()];
    states = new double[LANES][spec.stateCount()];
    peaks = new double[LANES][spec.constraintCount()];
  }

  @Override
  public void load(int lane, SampleBatch samples, int sample, double command) {
    samples.copyState(sample, states[lane]);
    commands[lane] = command;
    strayed[lane] = false;
    owesStep[lane] = false;
    leadsPair[lane] = false;
    distances[lane] = 0;
  }

  /** A plant's tolerances may be too fine for differences, so this takes its own sensitivities. */
  @Override
  public double loadPair(
      int lane, SampleBatch samples, int sample, double command, Interval window) {
    load(lane, samples, sample, command);
    Arrays.fill(states[lane + 1], 0);
    leadsPair[lane] = true;
    strayed[lane + 1] = false;
    distances[lane + 1] = window.width();
    return window.width();
  }

  @Override
  public void run(int lanes, int stepCount, double @Nullable [][][] rows) {
    for (int lane = 0; lane < lanes; ) {

      Arrays.fill(peaks[lane], Double.NEGATIVE_INFINITY);
      for (int step = 0; step < stepCount; step++) {
        step(lane, rows == null ? null : rows[step]);
      }
      lane += leadsPair[lane] ? 2 : 1;
    }
  }

  private void step(int lane, double @Nullable [][] row) {
    catchUp(lane);
    boolean isPair = leadsPair[lane];
    dynamics.constraints(states[lane], commands[lane], values);
    if (isPair) {
      dynamics.constraintSlopes(states[lane], states[lane + 1], commands[lane], slopes);
    }
    for (int i = 0; i < values.length; i++) {
      strayed[lane] |= !Double.isFinite(values[i]) || (isPair && !Double.isFinite(slopes[i]));
      if (!strayed[lane]) {
        peaks[lane][i] = Math.max(peaks[lane][i], values[i]);
      }
      if (row != null) {
        row[i][lane] = strayed[lane] ? Double.NaN : values[i];
        if (isPair) {
          row[i][lane + 1] = row[i][lane] + distances[lane + 1] * slopes[i];
        }
      }
    }
    owesStep[lane] = !strayed[lane];
  }

  /** Only on demand, since a plant's equations may refuse a state that has passed a limit. */
  private void catchUp(int lane) {
    if (!owesStep[lane]) {
      return;
    } else if (leadsPair[lane]) {
      integrator.step(dynamics, states[lane], states[lane + 1], commands[lane]);
    } else {
      integrator.step(states[lane], commands[lane]);
    }
    owesStep[lane] = false;
  }

  @Override
  public double peak(int constraint, int lane) {
    return peaks[lane][constraint];
  }

  @Override
  public boolean hasStrayed(int lane) {
    return strayed[lane];
  }

  @Override
  public void copyState(int lane, double[] state) {
    catchUp(distances[lane] > 0 ? lane - 1 : lane);
    for (int i = 0; i < state.length; i++) {
      state[i] =
          distances[lane] > 0
              ? states[lane - 1][i] + distances[lane] * states[lane][i]
              : states[lane][i];
    }
  }

  @Override
  public void move(int fromLane, int toLane) {
    System.arraycopy(states[fromLane], 0, states[toLane], 0, states[toLane].length);
    distances[toLane] = distances[fromLane];
    commands[toLane] = commands[fromLane];
    strayed[toLane] = strayed[fromLane];
    owesStep[toLane] = owesStep[fromLane];
    leadsPair[toLane] = leadsPair[fromLane];
  }
}

package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The air path's lanes and the order of a Runge-Kutta step. A subclass does the arithmetic of
 * {@link KernelCoefficients} in short passes over all lanes, so that the processor can overlap one
 * lane's chain of dependent operations with the next lane's.
 */
public abstract class AirPathKernel implements Kernel {
  /** All columns share one array, which spares registers. The spare lanes stagger them in cache. */
  protected static final int COLUMN = LANES + 8;

  // Where each variable's column lies within a state.
  protected static final int CATHODE = AirPathDynamics.P_CA * COLUMN;
  protected static final int SPEED = AirPathDynamics.OMEGA * COLUMN;
  protected static final int MANIFOLD = AirPathDynamics.P_SM * COLUMN;
  protected static final int INTEGRATOR = AirPathDynamics.INTEGRATOR * COLUMN;

  // Three states: at the step's start, at the present stage, and the next step's as it is summed.
  protected static final int START = 0;
  protected static final int STAGE = 4 * COLUMN;
  protected static final int NEXT = 8 * COLUMN;

  // The terms that depend on the command alone.
  protected static final int CATHODE_DRIVE = 12 * COLUMN;
  protected static final int SPEED_DRIVE = 13 * COLUMN;
  protected static final int TARGET_FLOW = 14 * COLUMN;
  protected static final int STARVATION_BY_DROP = 15 * COLUMN;

  /** The cathode's, before {@link #unchoke} adds to it. */
  private static final int CHOKED_DRIVE = 16 * COLUMN;

  // The compressor at the present stage.
  protected static final int H = 17 * COLUMN;
  protected static final int U = 18 * COLUMN;
  protected static final int Q = 19 * COLUMN;

  /** A column for each constraint. */
  protected static final int PEAKS = 20 * COLUMN;

  protected final double[] data = new double[23 * COLUMN];
  protected final KernelCoefficients k;

  private final double[][] unwantedRow = new double[3][LANES];
  private final double stepS;

  protected AirPathKernel(KernelCoefficients coefficients, double stepS) {
    k = coefficients;
    this.stepS = stepS;
  }

  /** Writes {@code h} and {@code q} at the stage. {@code q} is NaN outside their ranges. */
  protected abstract void compressor(int lanes);

  /** Writes the constraints' values at the stage, and raises the peaks to them. */
  protected abstract void constraints(int lanes, double[][] values);

  /** With the rates {@code f}: {@code next += weightS f} and {@code stage = start + reachS f}. */
  protected abstract void rates(int lanes, double weightS, double reachS);

  /** Makes the next state the start and the stage. */
  protected abstract void beginStep(int lanes);

  @Override
  public final void load(int lane, SampleBatch samples, int sample, double command) {
    for (int variable = 0; variable < 4; variable++) {
      data[NEXT + variable * COLUMN + lane] = samples.state(variable)[sample];
    }
    AirPathConstants c = k.constants;
    double air = c.airCurrent(command);
    data[TARGET_FLOW + lane] = c.c15 * air;
    data[CATHODE_DRIVE + lane] =
        c.mu3 - c.mu4 * command + (k.biased ? samples.state(4)[sample] : 0);
    data[CHOKED_DRIVE + lane] = data[CATHODE_DRIVE + lane];
    data[SPEED_DRIVE + lane] = c.c10 * (c.g1 * air + c.g2 + c.kp * c.c15 * air);
    data[STARVATION_BY_DROP + lane] = -c.c17 / (c.c16 * command);
  }

  @Override
  public final void run(int lanes, int stepCount, double @Nullable [][][] rows) {
    for (int column = PEAKS; column < data.length; column += COLUMN) {
      Arrays.fill(data, column, column + lanes, Double.NEGATIVE_INFINITY);
    }
    for (int step = 0; step < stepCount; step++) {
      step(lanes, rows == null ? unwantedRow : rows[step]);
    }
  }

  private void step(int lanes, double[][] values) {
    beginStep(lanes);
    for (int stage = 0; stage < 4; stage++) {
      compressor(lanes);
      if (k.constants.mu5 != 0) {
        unchoke(lanes);
      }
      if (stage == 0) {
        constraints(lanes, values);
      }
      rates(lanes, stage == 0 || stage == 3 ? stepS / 6 : stepS / 3, stage < 2 ? stepS / 2 : stepS);
    }
  }

  /** A pass of its own, so that the paper's plant does not pay for it. */
  private void unchoke(int lanes) {
    AirPathConstants c = k.constants;
    for (int i = 0; i < lanes; i++) {
      data[CATHODE_DRIVE + i] = data[CHOKED_DRIVE + i] + c.unchokedRate(data[STAGE + CATHODE + i]);
    }
  }

  @Override
  public final double peak(int constraint, int lane) {
    return data[PEAKS + constraint * COLUMN + lane];
  }

  @Override
  public final boolean hasStrayed(int lane) {
    // The compressor's NaN enters this rate at once.
    return !Double.isFinite(data[NEXT + MANIFOLD + lane]);
  }

  @Override
  public final void copyState(int lane, double[] state) {
    for (int variable = 0; variable < 4; variable++) {
      state[variable] = data[NEXT + variable * COLUMN + lane];
    }
  }

  @Override
  public final void move(int fromLane, int toLane) {
    // The next state and the command's terms are all that outlasts a step.
    for (int column = NEXT; column < H; column += COLUMN) {
      data[column + toLane] = data[column + fromLane];
    }
  }
}

package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.PlantSpec;

/** A prediction at one command: each constraint's value and slope at each step. */
public final class Linearisation {
  /** {@code y(j)} of eq. 8, by step and constraint. */
  public final double[][] values;

  /** {@code S(j) = dy(j) / dv} of eq. 11, by step and constraint. */
  public final double[][] slopes;

  /** Each constraint's highest value; infinite if the prediction diverged. */
  public final double[] peaks;

  /** How many steps of {@link #values} and {@link #slopes} are filled. */
  public int steps;

  public double command;
  public boolean finite;
  public boolean admissible;

  /** For the whole horizon. */
  public Linearisation(PlantSpec plant) {
    this(plant, plant.horizonSteps() + 1);
  }

  public Linearisation(PlantSpec plant, int steps) {
    this.steps = steps;
    values = new double[steps][plant.constraintCount()];
    slopes = new double[steps][plant.constraintCount()];
    peaks = new double[plant.constraintCount()];
  }

  /**
   * Whether the command cannot move a row, which therefore has no remainder. The paper bounds it
   * all the same, but then a governor that rides the limit would freeze.
   */
  boolean isFixed(int step, int constraint) {
    return step == 0 && slopes[0][constraint] == 0;
  }
}

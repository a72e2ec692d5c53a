package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.PlantSpec;

/** A prediction at one command: each constraint's value and slope at each step of the horizon. */
public final class Linearisation {
  /** {@code y(j)}, by step and constraint. */
  final double[][] values;

  /** {@code S(j) = dy(j) / dv}, by step and constraint. */
  final double[][] slopes;

  /** Each constraint's highest value; infinite if the prediction diverged. */
  final double[] peaks;

  double command;
  boolean finite;
  boolean admissible;

  public Linearisation(PlantSpec plant) {
    values = new double[plant.horizonSteps() + 1][plant.constraintCount()];
    slopes = new double[plant.horizonSteps() + 1][plant.constraintCount()];
    peaks = new double[plant.constraintCount()];
  }
}

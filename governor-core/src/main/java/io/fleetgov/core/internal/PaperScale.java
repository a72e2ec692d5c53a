package io.fleetgov.core.internal;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;

/** Carries figures that were chosen for the paper's plant over to any other. */
public final class PaperScale {
  public static final double STEP_S = 0.01;

  private static final Interval WINDOW_A = new Interval(125, 300);

  private PaperScale() {}

  /** The same share of the window. */
  public static double distance(double distanceA, PlantSpec plant) {
    return distanceA * (plant.window().width() / WINDOW_A.width());
  }

  /** The same place in a window. */
  public static double level(double levelA, Interval window) {
    return window.min() + (levelA - WINDOW_A.min()) * (window.width() / WINDOW_A.width());
  }
}

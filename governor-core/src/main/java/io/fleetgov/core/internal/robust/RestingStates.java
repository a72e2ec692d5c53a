package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import java.util.Arrays;
import java.util.List;

/**
 * A plant's steady states, interpolated from a table so that a control loop need not solve for one.
 */
public final class RestingStates {
  private static final int INTERVALS = 8;

  private final Interval window;
  private final double[][] table = new double[INTERVALS + 1][];

  public RestingStates(Plant plant) {
    window = plant.spec().window();
    Arrays.setAll(table, i -> plant.equilibrium(window.at((double) i / INTERVALS)));
  }

  /** Writes that of the nearest command in the window. */
  void copyTo(double[] state, double command) {
    double place = (window.clamp(command) - window.min()) / window.width() * INTERVALS;
    int below = Math.min((int) place, INTERVALS - 1);
    for (int i = 0; i < table[below].length; i++) {
      state[i] = table[below][i] + (place - below) * (table[below + 1][i] - table[below][i]);
    }
  }

  /** Evenly across the window, from one end to the other. */
  public List<double[]> table() {
    return List.of(table);
  }
}

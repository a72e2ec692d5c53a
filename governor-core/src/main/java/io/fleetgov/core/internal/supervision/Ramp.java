package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.PaperScale;

/**
 * How a supervisor moves the command when it takes over.
 *
 * @param perS in the command's unit per second
 * @param belowWindow whether it follows a demand below the window
 */
public record Ramp(double perS, boolean belowWindow) {
  private static final double DEFAULT_A_PER_S = 100;

  /** For a command that is no current, the same share of the window. */
  public static Ramp defaultFor(PlantSpec plant) {
    return new Ramp(
        plant.commandUnit().equals("A")
            ? DEFAULT_A_PER_S
            : PaperScale.distance(DEFAULT_A_PER_S, plant),
        false);
  }

  /** The lowest command that it falls to. A shutdown ends at 0, however low the demand. */
  double floor(PlantSpec plant) {
    return belowWindow ? Math.min(0, plant.commandEnvelope().min()) : plant.window().min();
  }

  /** One step from a command towards a target. */
  double towards(double target, double from, PlantSpec plant) {
    double step = perS * plant.stepS();
    return Math.max(from - step, Math.min(from + step, target));
  }
}

package io.fleetgov.core.internal.profile;

import io.fleetgov.core.Interval;

/**
 * Turns a car's motion into a demand. It stands in for an energy manager: the stack follows the
 * load across its window, and the battery is taken to cover the rest.
 *
 * @param roadAN the road load's constant term, A in {@code A + B u + C u^2}
 * @param fullPowerW the load at which the demand reaches the top of the window
 */
public record LoadFollowing(
    double massKg,
    double roadAN,
    double roadBNSM,
    double roadCNS2M2,
    double drivetrainEfficiency,
    double auxiliaryW,
    double fullPowerW) {

  /** Mass and road load are the 2022 Toyota Mirai's, from the US EPA's test-car list. */
  public static final LoadFollowing DEFAULT =
      new LoadFollowing(2041, 143.2, 1.492, 0.4182, 0.9, 300, 50_000);

  private static final double GRAVITY_M_S2 = 9.81;

  /** {@code P = (m a + m g sin(atan(grade)) + A + B u + C u^2) u / efficiency + auxiliary}. */
  double loadW(double speedMS, double accelerationMS2, double grade) {
    double forceN =
        massKg * (accelerationMS2 + GRAVITY_M_S2 * Math.sin(Math.atan(grade)))
            + roadAN
            + roadBNSM * speedMS
            + roadCNS2M2 * speedMS * speedMS;
    return forceN * speedMS / drivetrainEfficiency + auxiliaryW;
  }

  double demand(double loadW, Interval window) {
    return window.clamp(window.at(loadW / fullPowerW));
  }
}

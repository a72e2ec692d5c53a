package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.Motion;
import io.fleetgov.core.internal.loop.Simulator;

/**
 * The conditions of a run of the nine-state plant, which neither the controller nor the governor is
 * told of.
 *
 * @param humidity of the ambient air, relative, from 0 to 1
 */
public record Climate(double stackTemperatureK, double humidity) implements Simulator {
  private static final double NOMINAL_HUMIDITY = 0.5;

  /** The stack at the temperature of its parameters. */
  public static Climate nominal(AirPathPlant plant) {
    return new Climate(
        new AirPathParameters(plant.parameters()).get(AirPathParameter.STACK_TEMPERATURE_K),
        NOMINAL_HUMIDITY);
  }

  /** A share of the paper's disturbance, which is 5 K hotter and half as humid. */
  public Climate disturbed(double temperatureShare, double humidityShare) {
    return new Climate(
        stackTemperatureK + 5 * temperatureShare, humidity * (1 - humidityShare / 2));
  }

  public Climate disturbed() {
    return disturbed(1, 1);
  }

  @Override
  public Motion start(Plant airPath, double currentA) {
    return new NineStateProcess((AirPathPlant) airPath, this, currentA);
  }
}

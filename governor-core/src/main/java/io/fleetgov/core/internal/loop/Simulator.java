package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Plant;

/** Other equations for a plant than those that its governor predicts by. */
public interface Simulator {
  /** The simulated plant, at rest under a command. */
  Motion start(Plant plant, double command);
}

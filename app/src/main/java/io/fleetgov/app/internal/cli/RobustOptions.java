package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.robust.Feedback;
import picocli.CommandLine.Option;

/** The flag that puts an estimator and margins in front of the governors. */
final class RobustOptions {
  @Option(
      names = "--robust",
      description = "Govern on an estimate of the state, and keep margins from the limits.")
  boolean robust;

  Feedback feedback(Plant plant) {
    try {
      return new Feedback(plant, robust);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--robust: " + e.getMessage(), e);
    }
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.schemas.Topics;
import picocli.CommandLine.Option;

/** The flag with which a service that takes models accepts that they are not signed. */
final class TrustOptions {
  @Option(
      names = "--allow-unsigned",
      description = "Take models from whoever can write to the models topic. Required.")
  boolean allowUnsigned;

  void require() {
    if (!allowUnsigned) {
      throw new BadInputException(
          "releases are not signed, so whoever can write to "
              + Topics.MODELS
              + " chooses the model; give --allow-unsigned to accept that");
    }
  }
}

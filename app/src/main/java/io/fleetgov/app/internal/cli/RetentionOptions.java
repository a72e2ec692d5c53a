package io.fleetgov.app.internal.cli;

import io.fleetgov.dataset.internal.Retention;
import picocli.CommandLine.Option;

/** How a dataset forgets. */
final class RetentionOptions {
  @Option(
      names = "--half-life",
      paramLabel = "SECONDS",
      description = "A row that is this much older is half as likely to be kept.")
  long halfLifeS = Retention.DEFAULT.halfLife().toSeconds();

  Retention withCap(int maxRows) {
    return new Retention(
        Limits.within("--max-rows", maxRows, 1_000, 1_000_000),
        Limits.seconds("--half-life", (double) halfLifeS, 1, 1e10));
  }
}

package io.fleetgov.app.internal.cli;

import io.fleetgov.core.internal.Budget;
import picocli.CommandLine.Option;

/** The flag that bounds the predictions of a decision. */
final class BudgetOptions {
  static final String FLAG = "--budget";

  @Option(
      names = FLAG,
      paramLabel = "N",
      description =
          "Run the bounded governor, with at most N predictions a decision; 2 is usual. Without it, or with 0, the guarded governor runs.")
  int predictions;

  Budget budget() {
    return of(predictions);
  }

  static Budget of(int predictions) {
    return new Budget(Limits.within(FLAG, predictions, 0, Budget.MOST));
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Status;

/** The PRG. */
final class ExactSearch implements Search {
  private final Group group;
  private final Bisections bisections;

  ExactSearch(Group group, Bisections bisections) {
    this.group = group;
    this.bisections = bisections;
  }

  @Override
  public void onShortHorizon(DecisionBatch out) {
    for (int slot = 0; slot < group.size(); slot++) {
      bisections.add(slot);
    }
    bisections.run();
  }

  @Override
  public boolean settle(int slot, DecisionBatch out) {
    int row = group.row(slot);
    double command = bisections.command(slot);
    out.predictions()[row] = bisections.predictions(slot);
    if (!Double.isNaN(command)) {
      out.proposal()[row] = command;
      out.command()[row] = command;
      out.status()[row] = Status.CONFIRMED;
    }
    return bisections.holdsOnTails(slot);
  }
}

package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.SampleGovernor;
import org.jspecify.annotations.Nullable;

/** Cuts a batch into groups, runs a search on each, and hands over what that does not settle. */
final class FastGovernor implements Governor {
  private final Group group;
  private final Search search;
  private final @Nullable SampleGovernor textbook;
  private long handovers;

  /** {@code textbook} is the governor whose answers the search stands for, if it may need one. */
  FastGovernor(Group group, Search search, @Nullable SampleGovernor textbook) {
    this.group = group;
    this.search = search;
    this.textbook = textbook;
  }

  /** How many answers have come from the textbook governor, at its cost. */
  long handovers() {
    return handovers;
  }

  @Override
  public void decide(SampleBatch samples, DecisionBatch decisions) {
    SampleGovernor.requireRoom(samples, decisions);
    for (int row = 0; row < samples.size(); ) {
      group.clear();
      for (; row < samples.size() && group.size() < Group.SLOTS; row++) {
        if (SampleGovernor.holdPrevious(group.spec, samples, decisions, row)) {
          group.add(samples, row);
        }
      }
      search.decide(decisions);
      for (int slot = 0; textbook != null && slot < group.size(); slot++) {
        if (!search.isSettled(slot)) {
          textbook.decideSample(samples, decisions, group.row(slot));
          handovers++;
        }
      }
    }
  }
}

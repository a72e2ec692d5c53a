package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.textbook.SampleGovernor;
import org.jspecify.annotations.Nullable;

/** Cuts a batch into groups, runs the searches on each, and hands over what they do not settle. */
public final class FastGovernor implements Governor {
  /** A search, and the governor whose answers it stands for. */
  record Method(Search search, SampleGovernor textbook) {}

  private final Group group;
  private final FullHorizonPredictions fullHorizon;
  private final Method[] methods;
  private final DecisionBatch[] outputs;
  private long handovers;

  FastGovernor(Group group, FullHorizonPredictions fullHorizon, Method... methods) {
    this.group = group;
    this.fullHorizon = fullHorizon;
    this.methods = methods;
    outputs = new DecisionBatch[methods.length];
  }

  /** How many answers have come from a textbook governor, at its cost. */
  long handovers() {
    return handovers;
  }

  @Override
  public void decide(SampleBatch samples, DecisionBatch decisions) {
    outputs[0] = decisions;
    decideGroups(samples, null);
  }

  /** For a governor of two methods, as a {@link LabellingGovernor}. */
  void decide(
      SampleBatch samples,
      DecisionBatch decisions,
      DecisionBatch labels,
      double @Nullable [] clearReach) {
    outputs[0] = decisions;
    outputs[1] = labels;
    decideGroups(samples, clearReach);
  }

  private void decideGroups(SampleBatch samples, double @Nullable [] clearReach) {
    for (int m = 0; m < methods.length; m++) {
      SampleGovernor.requireRoom(samples, outputs[m]);
    }
    int row = 0;
    while (row < samples.size()) {
      group.clear();
      for (; row < samples.size() && group.size() < Group.SLOTS; row++) {
        boolean undecided = false;
        for (int m = 0; m < methods.length; m++) {
          undecided = methods[m].textbook.holdPrevious(samples, outputs[m], row);
        }
        if (undecided) {
          group.add(samples, row);
        }
      }
      decideGroup(samples);
      for (int slot = 0; clearReach != null && slot < group.size(); slot++) {
        int decided = group.row(slot);
        if (outputs[0].status()[decided] != Status.HELD) {
          clearReach[decided] = fullHorizon.clearReach(slot, outputs[0].command()[decided]);
        }
      }
    }
  }

  private void decideGroup(SampleBatch samples) {
    fullHorizon.clear();
    for (int m = 0; m < methods.length; m++) {
      methods[m].search.onShortHorizon(outputs[m]);
    }
    fullHorizon.run();
    for (int m = 0; m < methods.length; m++) {
      for (int slot = 0; slot < group.size(); slot++) {
        if (!methods[m].search.settle(slot, outputs[m])) {
          methods[m].textbook.decideSample(samples, outputs[m], group.row(slot));
          handovers++;
        }
      }
    }
  }
}

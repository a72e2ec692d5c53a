package io.fleetgov.core.internal.fast;

import io.fleetgov.core.internal.kernel.Kernel;
import java.util.Arrays;
import java.util.Objects;

/** The predictions over the whole horizon that a group's answers need, gathered to fill lanes. */
final class FullHorizonPredictions {
  static final int NONE = -1;

  /**
   * The proposal, then the command or both ends of its bisection, then both ends of the label's.
   */
  private static final int MAX_PER_SLOT = 5;

  private static final int MAX_ENTRIES = MAX_PER_SLOT * Group.SLOTS;

  private final Group group;

  /** A slot's entries start at {@code MAX_PER_SLOT * slot}. */
  private final double[] commands = new double[MAX_ENTRIES];

  private final int[] counts = new int[Group.SLOTS];
  private final int[] entriesByLane = new int[Kernel.LANES];

  /** After the short horizon, by constraint and entry. NaN for a lane that strayed. */
  private final double[][] peaks;

  FullHorizonPredictions(Group group) {
    this.group = group;
    peaks = new double[group.spec.constraintCount()][MAX_ENTRIES];
  }

  void clear() {
    Arrays.fill(counts, 0, group.size(), 0);
  }

  /** Returns an entry of the slot whose command is within {@code slack}, adding one if need be. */
  int add(int slot, double command, double slack) {
    int first = MAX_PER_SLOT * slot;
    for (int entry = first; entry < first + counts[slot]; entry++) {
      if (Math.abs(commands[entry] - command) <= slack) {
        return entry;
      }
    }
    commands[first + Objects.checkIndex(counts[slot], MAX_PER_SLOT)] = command;
    return first + counts[slot]++;
  }

  void run() {
    int lanes = 0;
    for (int slot = 0; slot < group.size(); slot++) {
      for (int entry = MAX_PER_SLOT * slot; entry < MAX_PER_SLOT * slot + counts[slot]; entry++) {
        if (lanes == Kernel.LANES) {
          run(lanes);
          lanes = 0;
        }
        entriesByLane[lanes] = entry;
        group.load(lanes++, slot, commands[entry]);
      }
    }
    if (lanes > 0) {
      run(lanes);
    }
  }

  private void run(int lanes) {
    Kernel kernel = group.kernel();
    int shortHorizonSteps = group.source.shortHorizonSteps();
    kernel.run(lanes, shortHorizonSteps, null);
    kernel.run(lanes, group.spec.horizonSteps() + 1 - shortHorizonSteps, null);
    for (int lane = 0; lane < lanes; lane++) {
      for (int constraint = 0; constraint < peaks.length; constraint++) {
        peaks[constraint][entriesByLane[lane]] =
            kernel.hasStrayed(lane) ? Double.NaN : kernel.peak(constraint, lane);
      }
    }
  }

  /** How far from an admissible command the tail stays clear; 0 if it has no entry. */
  double clearReach(int slot, double command) {
    for (int entry = MAX_PER_SLOT * slot; entry < MAX_PER_SLOT * slot + counts[slot]; entry++) {
      if (commands[entry] == command) {
        double reach = group.source.tailReach();
        for (int constraint = 0; constraint < peaks.length; constraint++) {
          reach = Math.min(reach, room(constraint, entry) / group.source.tailSlope(constraint));
        }
        return reach > 0 ? reach : 0;
      }
    }
    return 0;
  }

  double command(int entry) {
    return commands[entry];
  }

  double peak(int constraint, int entry) {
    return peaks[constraint][entry];
  }

  /**
   * How far below 0 a constraint certainly stays after the short horizon. NaN if that is not known.
   */
  double room(int constraint, int entry) {
    return -peaks[constraint][entry] - group.errorBound(constraint);
  }
}

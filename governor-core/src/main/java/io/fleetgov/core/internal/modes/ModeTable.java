package io.fleetgov.core.internal.modes;

import io.fleetgov.core.PlantSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A plant's {@link Modes} on a grid over its command envelope, and over its bias if it has one. */
final class ModeTable {
  private static final int COMMAND_CELLS = 80;

  /** Odd, so that one is at no bias. */
  private static final int BIAS_CELLS = 17;

  /**
   * In steady margins. The allowance is a share of the room, so with less it would not even cover a
   * cell's own width.
   */
  private static final double LEAST_ROOM = 0.25;

  final double commandWidth;
  final double biasWidth;
  final boolean biased;

  private final double lowestCommand;
  private final double lowestBias;
  private final int biasCells;
  private final double cellsPerCommand;
  private final @Nullable PackedModes[] cells;

  ModeTable(BiasedPlant plant, double maxBias) {
    biased = plant.isBiased();
    biasCells = biased ? BIAS_CELLS : 1;
    lowestCommand = plant.spec.commandEnvelope().min();
    commandWidth = plant.spec.commandEnvelope().width() / COMMAND_CELLS;
    lowestBias = -maxBias;
    biasWidth = 2 * maxBias / biasCells;
    cellsPerCommand = 1 / commandWidth;
    cells = new @Nullable PackedModes[COMMAND_CELLS * biasCells];
    for (int i = 0; i < cells.length; i++) {
      int biasCell = i / COMMAND_CELLS - biasCells / 2;
      double low = lowestCommand + (i % COMMAND_CELLS) * commandWidth;
      if (plant.keepsSteadyMargin(low) || plant.keepsSteadyMargin(low + commandWidth)) {
        cells[i] =
            Modes.at(plant, low + commandWidth / 2, biasCell * biasWidth)
                .filter(modes -> modes.leastRoom(plant.spec) >= LEAST_ROOM)
                .map(modes -> new PackedModes(Region.fit(plant, modes)))
                .orElse(null);
      }
    }
  }

  /**
   * Leaves out the cells that reach past the envelope, where the equations may be nonsense, and
   * says whether there were any. Only for use while the table is being made.
   */
  boolean dropEdges(PlantSpec plant) {
    boolean any = false;
    for (int i = 0; i < cells.length; i++) {
      PackedModes packed = cells[i];
      if (packed != null
          && Probe.corners(this, packed.cell).stream()
              .anyMatch(
                  corner ->
                      plant.outsideEnvelope(corner.state(), packed.cell.command).isPresent())) {
        cells[i] = null;
        any = true;
      }
    }
    return any;
  }

  /** Null outside the grid, and where the plant cannot rest. */
  @Nullable PackedModes packedAt(double command, double bias) {
    double column = (command - lowestCommand) * cellsPerCommand;
    double row = biased ? (bias - lowestBias) / biasWidth : 0;
    return column >= 0 && column <= COMMAND_CELLS && row >= 0 && row <= biasCells
        ? cells[
            Math.min((int) row, biasCells - 1) * COMMAND_CELLS
                + Math.min((int) column, COMMAND_CELLS - 1)]
        : null;
  }

  List<Modes> all() {
    return Arrays.stream(cells).filter(Objects::nonNull).map(packed -> packed.cell).toList();
  }
}

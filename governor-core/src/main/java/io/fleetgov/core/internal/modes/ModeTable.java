package io.fleetgov.core.internal.modes;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Constants;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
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
  static final double LEAST_ROOM = 0.25;

  final double commandWidth;
  final double biasWidth;
  final boolean biased;

  private final double lowestCommand;
  private final double lowestBias;
  private final int commandCells;
  private final int biasCells;
  private final double cellsPerCommand;
  private final @Nullable PackedModes[] cells;

  ModeTable(BiasedPlant plant, double maxBias) {
    this(plant, maxBias, COMMAND_CELLS, BIAS_CELLS);
  }

  ModeTable(BiasedPlant plant, double maxBias, int commandCells, int cellsIfBiased) {
    this.commandCells = commandCells;
    // Across so wide a cell, the steady state moves by a good part of the region.
    boolean isWide = commandCells < COMMAND_CELLS || cellsIfBiased < BIAS_CELLS;
    biased = plant.isBiased();
    biasCells = biased ? cellsIfBiased : 1;
    lowestCommand = plant.spec.commandEnvelope().min();
    commandWidth = plant.spec.commandEnvelope().width() / commandCells;
    lowestBias = -maxBias;
    biasWidth = 2 * maxBias / biasCells;
    cellsPerCommand = 1 / commandWidth;
    cells = new @Nullable PackedModes[commandCells * biasCells];
    for (int i = 0; i < cells.length; i++) {
      int biasCell = i / commandCells - biasCells / 2;
      double low = lowestCommand + (i % commandCells) * commandWidth;
      if (plant.keepsSteadyMargin(low) || plant.keepsSteadyMargin(low + commandWidth)) {
        cells[i] =
            Modes.at(plant, low + commandWidth / 2, biasCell * biasWidth)
                .filter(modes -> modes.leastRoom(plant.spec) >= LEAST_ROOM)
                .flatMap(
                    modes ->
                        Region.fit(
                            plant,
                            modes,
                            isWide ? commandWidth / 2 : 0,
                            isWide ? biasWidth / 2 : 0))
                .map(PackedModes::new)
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

  /** Changes each cell, or leaves it out. Only for use while the table is being made. */
  void amend(Function<Modes, Optional<Modes>> change) {
    Arrays.setAll(
        cells,
        i ->
            Optional.ofNullable(cells[i])
                .flatMap(packed -> change.apply(packed.cell))
                .map(PackedModes::new)
                .orElse(null));
  }

  /** Null outside the grid, and where the plant cannot rest. */
  @Nullable PackedModes packedAt(double command, double bias) {
    double column = (command - lowestCommand) * cellsPerCommand;
    double row = biased ? (bias - lowestBias) / biasWidth : 0;
    return column >= 0 && column <= commandCells && row >= 0 && row <= biasCells
        ? cells[
            Math.min((int) row, biasCells - 1) * commandCells
                + Math.min((int) column, commandCells - 1)]
        : null;
  }

  List<Modes> all() {
    return Arrays.stream(cells).filter(Objects::nonNull).map(packed -> packed.cell).toList();
  }

  /** The grid. With no bias it still has one row, of any width. */
  Constants describeGrid() {
    return new Constants()
        .with("lowest_command_a", lowestCommand)
        .with("command_width_a", commandWidth)
        .with("lowest_bias_pa_s", biased ? lowestBias : -0.5)
        .with("bias_width_pa_s", biased ? biasWidth : 1.0)
        .with("command_cells", commandCells)
        .with("bias_cells", biasCells);
  }

  /** By bias and then by command, and empty where the plant cannot rest. */
  List<Optional<Constants>> describeCells() {
    return Arrays.stream(cells)
        .map(packed -> Optional.ofNullable(packed).map(each -> each.cell.describe()))
        .toList();
  }
}

package io.fleetgov.core.internal.modes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;

/**
 * Readies a table of wide cells for its survey. Such cells differ so much that the worst would set
 * the allowance for all. So each is probed on its own, at its corners, where its linearisation is
 * at its worst. It then gives up region and room until the least allowance covers it.
 */
final class WideCells {
  /**
   * On top of the survey's. Every cell is now near its allowance, and millions of probes have
   * needed 1.05 times what the survey finds.
   */
  static final double HEADROOM = 1.25;

  /** Values of {@code |m|}. The small ones tell the room to give up, and the others the region. */
  private static final double[] SIZES = {0.1, 0.2, 0.35, 0.6, 0.999};

  private static final double LARGE = 0.5;

  /** Besides both ways along each mode. */
  private static final int RANDOM_DIRECTIONS = 6;

  private final BiasedPlant plant;
  private final ModeTable table;
  private final RestBound linear;
  private final SplittableRandom random = new SplittableRandom(2);

  private WideCells(BiasedPlant plant, ModeTable table) {
    this.plant = plant;
    this.table = table;
    linear = new RestBound(plant.spec, table, Allowance.NONE);
  }

  static ModeTable make(BiasedPlant plant, double maxBias, int commandCells, int biasCells) {
    ModeTable table = new ModeTable(plant, maxBias, commandCells, biasCells);
    table.amend(new WideCells(plant, table)::fit);
    return table;
  }

  /** Empty if it has too little room left, or a prediction diverges. */
  private Optional<Modes> fit(Modes cell) {
    // At rest there are only the four corners, so they need no headroom.
    giveUp(cell, Probe.corners(table, cell), (rise, room, sizeSquared) -> rise);
    double quadratic = quadraticOf(cell);
    giveUp(
        cell,
        probes(cell, size -> size < LARGE),
        (rise, room, sizeSquared) -> {
          // From given + (room - given) allowance = headroom rise. At 1, nothing ends a prediction.
          double allowance = Allowance.LEAST.floor() + quadratic * sizeSquared;
          return allowance < 1
              ? (AllowanceSurvey.HEADROOM * rise - room * allowance) / (1 - allowance)
              : 0;
        });
    // A smaller unit gives the same state a larger |m|.
    for (int mode = 0; mode < cell.rest.length; mode++) {
      cell.rescale(mode, Math.sqrt(Allowance.LEAST.quadratic() / quadratic));
    }
    return Double.isFinite(quadratic) && cell.leastRoom(plant.spec) >= ModeTable.LEAST_ROOM
        ? Optional.of(cell)
        : Optional.empty();
  }

  private double quadraticOf(Modes cell) {
    return probes(cell, size -> size >= LARGE).stream()
        .mapToDouble(
            probe ->
                AllowanceSurvey.HEADROOM
                    * AllowanceSurvey.excess(plant, linear, probe)
                    / probe.sizeSquared())
        .reduce(Allowance.LEAST.quadratic(), Math::max);
  }

  /** The room that a cell must give up, for one probe's rise over the linear bound. */
  private interface Need {
    double of(double rise, double room, double sizeSquared);
  }

  private void giveUp(Modes cell, List<Probe> probes, Need need) {
    double[] needed = new double[cell.values.length];
    for (Probe probe : probes) {
      double[] rises = AllowanceSurvey.rises(plant, linear, probe);
      Arrays.setAll(
          needed,
          i -> Math.max(needed[i], need.of(rises[i], -cell.values[i], probe.sizeSquared())));
    }
    Arrays.setAll(cell.values, i -> cell.values[i] + needed[i]);
  }

  private List<Probe> probes(Modes cell, DoublePredicate wanted) {
    List<Probe> probes = new ArrayList<>();
    for (double size : Arrays.stream(SIZES).filter(wanted).toArray()) {
      for (int direction = 0; direction < 2 * cell.rest.length + RANDOM_DIRECTIONS; direction++) {
        probes.addAll(Probe.corners(table, cell, modesAlong(direction, cell.rest.length, size)));
      }
    }
    return probes;
  }

  private double[] modesAlong(int direction, int count, double size) {
    double[] modes = new double[count];
    if (direction < 2 * count) {
      modes[direction / 2] = direction % 2 == 0 ? 1 : -1;
    } else {
      Arrays.setAll(modes, mode -> random.nextGaussian());
    }
    double scale = size / Math.sqrt(Modes.dot(modes, modes));
    return Arrays.stream(modes).map(mode -> mode * scale).toArray();
  }
}

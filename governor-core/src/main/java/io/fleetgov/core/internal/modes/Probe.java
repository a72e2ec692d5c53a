package io.fleetgov.core.internal.modes;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A start for a prediction that is meant to break the allowance. Most lie on the region's edge and
 * on their cell's, where the linearisation is at its worst.
 *
 * @param state followed by the bias and by margins of 0, which only a robust plant reads
 */
@SuppressWarnings("ArrayRecordComponent") // Probes are never compared.
record Probe(Modes cell, double[] state, double command, double bias, double sizeSquared) {
  /** Keeps a point on an edge from being rounded over it. */
  private static final double JUST_INSIDE = 1 - 1e-9;

  static Probe draw(ModeTable table, Modes cell, SplittableRandom random) {
    double[] modes = new double[cell.rest.length];
    // Also along single modes, and with some left out.
    Arrays.setAll(modes, mode -> random.nextGaussian() * (random.nextInt(4) == 0 ? 0.01 : 1));
    double edge = JUST_INSIDE * Math.sqrt(RestBound.LARGEST_SIZE_SQUARED);
    double size = random.nextInt(4) == 0 ? edge * Math.pow(random.nextDouble(), 2) : edge;
    double scale = size / Math.sqrt(Modes.dot(modes, modes));
    Arrays.setAll(modes, mode -> modes[mode] * scale);
    return at(
        cell, modes, table.commandWidth * withinCell(random), table.biasWidth * withinCell(random));
  }

  /** At rest by the linearisation, as far from the cell's middle as it is ever used. */
  static List<Probe> corners(ModeTable table, Modes cell) {
    return corners(table, cell, new double[cell.rest.length]);
  }

  /** The same at some values of the modes. */
  static List<Probe> corners(ModeTable table, Modes cell, double[] modes) {
    double dv = JUST_INSIDE * table.commandWidth / 2;
    double db = JUST_INSIDE * table.biasWidth / 2;

    return List.of(
        at(cell, modes, -dv, -db),
        at(cell, modes, -dv, db),
        at(cell, modes, dv, -db),
        at(cell, modes, dv, db));
  }

  private static Probe at(Modes cell, double[] modes, double dv, double db) {
    double[] state =
        Arrays.copyOf(cell.state(modes, dv, db), modes.length + 1 + cell.values.length);
    state[modes.length] = cell.bias + db;
    return new Probe(cell, state, cell.command + dv, cell.bias + db, Modes.dot(modes, modes));
  }

  private static double withinCell(SplittableRandom random) {
    double anywhere = random.nextDouble(-0.5, 0.5);
    return JUST_INSIDE * (random.nextBoolean() ? anywhere : Math.copySign(0.5, anywhere));
  }
}

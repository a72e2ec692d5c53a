package io.fleetgov.core.internal.modes;

import java.util.stream.IntStream;

/**
 * One cell's {@link Modes}, laid out for the early end's test. That runs every few steps of every
 * prediction, and loops over so few modes would cost more than their arithmetic. So the modes go
 * four at a time, and are padded with zeros.
 */
final class PackedModes {
  private static final int BLOCK = 4;

  final Modes cell;

  /** |m|^2 between the steady states of two commands that are one unit apart. */
  final double perCommandSquared;

  /** By block, state and mode. */
  private final double[] toModes;

  /** By block, constraint and mode; 0 for the modes of a pair. */
  private final double[] realShares;

  /** The first mode of each. */
  private final int[] pairs;

  PackedModes(Modes cell) {
    this.cell = cell;
    int states = cell.rest.length;
    int constraints = cell.values.length;
    toModes = new double[padded(states) * states];
    double[] perCommand = new double[states];
    realShares = new double[padded(states) * constraints];
    pairs = IntStream.range(0, states).filter(mode -> cell.startsPair[mode]).toArray();
    for (int mode = 0; mode < states; mode++) {
      int block = mode / BLOCK;
      for (int state = 0; state < states; state++) {
        toModes[BLOCK * (block * states + state) + mode % BLOCK] = cell.toModes[mode][state];
      }
      perCommand[mode] = Modes.dot(cell.toModes[mode], cell.restPerCommand);
      boolean isReal = cell.stepFactors[mode].getImaginary() == 0;
      for (int i = 0; isReal && i < constraints; i++) {
        realShares[BLOCK * (block * constraints + i) + mode % BLOCK] = cell.shares[i][mode];
      }
    }
    perCommandSquared = Modes.dot(perCommand, perCommand);
  }

  /** The length of an array for so many modes. */
  static int padded(int modes) {
    return (modes + BLOCK - 1) / BLOCK * BLOCK;
  }

  /** Writes a state's modes, at some distance from the cell's command and bias. Returns |m|^2. */
  double findModes(double[] state, double dv, double db, double[] modes) {
    double[] rest = cell.rest;
    double sizeSquared = 0;
    for (int first = 0, at = 0; first < modes.length; first += BLOCK) {
      double m0 = 0;
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      for (int i = 0; i < rest.length; i++, at += BLOCK) {
        double offset = state[i] - rest[i] - cell.restPerCommand[i] * dv - cell.restPerBias[i] * db;
        m0 += toModes[at] * offset;
        m1 += toModes[at + 1] * offset;
        m2 += toModes[at + 2] * offset;
        m3 += toModes[at + 3] * offset;
      }
      modes[first] = m0;
      modes[first + 1] = m1;
      modes[first + 2] = m2;
      modes[first + 3] = m3;
      sizeSquared += (m0 * m0 + m1 * m1) + (m2 * m2 + m3 * m3);
    }
    return sizeSquared;
  }

  /** Adds {@code sum max(t, 0)} to each constraint's bound, with a pair counted by its size. */
  void addRisingShares(double[] modes, double[] bounds) {
    for (int first = 0, at = 0; first < modes.length; first += BLOCK) {
      for (int i = 0; i < bounds.length; i++, at += BLOCK) {
        bounds[i] +=
            (rising(realShares[at] * modes[first]) + rising(realShares[at + 1] * modes[first + 1]))
                + (rising(realShares[at + 2] * modes[first + 2])
                    + rising(realShares[at + 3] * modes[first + 3]));
      }
    }
    for (int pair : pairs) {
      for (int i = 0; i < bounds.length; i++) {
        bounds[i] += Math.sqrt(sizeSquared(cell.shares[i], pair) * sizeSquared(modes, pair));
      }
    }
  }

  /** max(t, 0), with no branch for the processor to guess. */
  private static double rising(double t) {
    return (t + Math.abs(t)) * 0.5;
  }

  private static double sizeSquared(double[] values, int pair) {
    return values[pair] * values[pair] + values[pair + 1] * values[pair + 1];
  }
}

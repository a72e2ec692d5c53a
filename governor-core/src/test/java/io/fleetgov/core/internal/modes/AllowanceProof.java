package io.fleetgov.core.internal.modes;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.airpath.AffineAirPath;
import java.util.Arrays;

/**
 * Proves {@link RestBound}'s inequality for one cell of the default air path: for every command of
 * the cell and every state of its region, no step of the horizon exceeds the bound {@code B(x)}.
 *
 * <p>It covers commands and modes with boxes, and carries each through the plant's steps on
 * intervals. A box is done at the horizon's end, or at a step {@code k > 0} where it lies in the
 * region with {@code B(x(k)) <= B(x(0))}. The steps after that are then covered by the claim itself
 * for a shorter horizon, which is an induction. A box that fails is halved.
 */
final class AllowanceProof {
  private static final int STATES = 4;

  /** A box's sides are the modes and then the command. The symbols after them carry errors. */
  private static final int SIDES = STATES + 1;

  private static final int MAX_HALVINGS = 45;

  /** Of each state's size: far more than {@code fromModes} differs from the exact inverse by. */
  private static final double INVERSE_ERROR = 1e-11;

  private final AffineAirPath plant = new AffineAirPath();
  private final PlantSpec spec;
  private final Modes cell;
  private final Allowance allowance;
  private final double commandWidth;
  private long boxes;

  AllowanceProof(PlantSpec spec, ModeTable table, Modes cell, Allowance allowance) {
    this.spec = spec;
    this.cell = cell;
    this.allowance = allowance;
    // A command on the border may be rounded into either cell.
    commandWidth = table.commandWidth * (1 + 1e-9);
  }

  boolean holds() {
    return hasRealModesAndAnInverse()
        && holds(
            new double[] {-1, -1, -1, -1, -commandWidth / 2},
            new double[] {1, 1, 1, 1, commandWidth / 2},
            0);
  }

  /** How many boxes have been proved. */
  long boxes() {
    return boxes;
  }

  private boolean hasRealModesAndAnInverse() {
    for (int i = 0; i < STATES; i++) {
      for (int j = 0; j < STATES; j++) {
        Affine product = Affine.of(i == j ? -1 : 0);
        for (int state = 0; state < STATES; state++) {
          product = product.plus(cell.toModes[i][state], Affine.of(cell.fromModes[state][j]));
        }
        if (cell.startsPair[i] || !(Math.max(-product.low(), product.high()) < INVERSE_ERROR / 5)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean holds(double[] low, double[] high, int halvings) {
    double nearestSquared = 0;
    for (int mode = 0; mode < STATES; mode++) {
      nearestSquared += Math.pow(Math.max(0, Math.max(low[mode], -high[mode])), 2);
    }
    if (nearestSquared > 1 + 1e-9) {
      return true;
    } else if (holdsWhole(box(low, high))) {
      boxes++;
      return true;
    } else if (halvings == MAX_HALVINGS) {
      return false;
    }
    int side = sideToHalve(low, high);
    double middle = (low[side] + high[side]) / 2;
    return holds(low, with(high, side, middle), halvings + 1)
        && holds(with(low, side, middle), high, halvings + 1);
  }

  private boolean holdsWhole(Affine[] box) {
    Affine dv = box[STATES];
    Affine command = dv.plus(cell.command);
    Affine[] modes = Arrays.copyOf(box, STATES);
    Affine[] first = bounds(modes, dv);
    for (int step = 0; step <= spec.horizonSteps(); step++) {
      if (step > 0 && sizeSquared(modes).high() <= 1 && areAtMost(bounds(modes, dv), first)) {
        return true;
      }
      Affine[] state = state(modes, dv);
      if (!areAtMost(plant.constraints(state, command), first)) {
        return false;
      }
      Affine[] change = plant.change(state, command, spec.stepS());
      for (int mode = 0; mode < STATES; mode++) {
        modes[mode] =
            combination(modes[mode], cell.toModes[mode], change).folded(SIDES, SIDES + mode);
      }
    }
    return true;
  }

  private static boolean areAtMost(Affine[] values, Affine[] limits) {
    for (int i = 0; i < values.length; i++) {
      if (!(values[i].plus(-1, limits[i]).high() <= 0)) {
        return false;
      }
    }
    return true;
  }

  /** As in {@link RestBound}, without the tolerance that it adds for rounding. */
  Affine[] bounds(Affine[] modes, Affine dv) {
    Affine roomLeft = sizeSquared(modes).times(-allowance.quadratic()).plus(1 - allowance.floor());
    Affine[] bounds = new Affine[cell.values.length];
    for (int i = 0; i < bounds.length; i++) {
      bounds[i] = roomLeft.times(cell.values[i]).plus(cell.valuesPerCommand[i], dv);
      for (int mode = 0; mode < STATES; mode++) {
        bounds[i] = bounds[i].plus(1, modes[mode].times(cell.shares[i][mode]).positivePart());
      }
    }
    return bounds;
  }

  private static Affine sizeSquared(Affine[] modes) {
    Affine sum = Affine.of(0);
    for (int mode = 0; mode < STATES; mode++) {
      sum = sum.plus(1, modes[mode].square());
    }
    return sum;
  }

  private Affine[] state(Affine[] modes, Affine dv) {
    double size = 0;
    for (int mode = 0; mode < STATES; mode++) {
      size = Math.max(size, Math.max(-modes[mode].low(), modes[mode].high()));
    }
    Affine[] state = new Affine[STATES];
    for (int i = 0; i < STATES; i++) {
      double reach = size * Arrays.stream(cell.fromModes[i]).map(Math::abs).sum();
      Affine rest = new Affine(cell.rest[i], new double[Affine.SYMBOLS], INVERSE_ERROR * reach);
      state[i] = combination(rest.plus(cell.restPerCommand[i], dv), cell.fromModes[i], modes);
    }
    return state;
  }

  private static Affine combination(Affine start, double[] factors, Affine[] values) {
    Affine sum = start;
    for (int i = 0; i < factors.length; i++) {
      sum = sum.plus(factors[i], values[i]);
    }
    return sum;
  }

  /** The one that adds most to the constraints' uncertainty. Any choice would be sound. */
  private int sideToHalve(double[] low, double[] high) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int side = 0; side < SIDES; side++) {
      double quarter = (high[side] - low[side]) / 4;
      Affine[] box =
          box(with(low, side, low[side] + quarter), with(high, side, high[side] - quarter));
      Affine dv = box[STATES];
      Affine[] values = plant.constraints(state(box, dv), dv.plus(cell.command));
      Affine[] bounds = bounds(box, dv);
      double doubt = 0;
      for (int i = 0; i < values.length; i++) {
        doubt += (3 * values[i].error + bounds[i].error) / -cell.values[i];
      }
      if (doubt < least) {
        least = doubt;
        best = side;
      }
    }
    return best;
  }

  private static Affine[] box(double[] low, double[] high) {
    Affine[] box = new Affine[SIDES];
    Arrays.setAll(box, side -> Affine.across(low[side], high[side], side));
    return box;
  }

  private static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}

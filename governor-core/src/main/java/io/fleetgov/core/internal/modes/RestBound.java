package io.fleetgov.core.internal.modes;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.PlantSpec;

/**
 * Bounds the rest of a prediction from its present state. It belongs to one thread.
 *
 * <p>A real mode never changes sign, and a complex pair never grows. So with {@code t} a mode's
 * share of a constraint now, at this step and for a whole horizon after it:
 *
 * <pre>{@code
 * y <= y_rest + sum max(t, 0) + allowance(|m|) room,    while |m| <= 1
 * }</pre>
 *
 * <p>A pair counts by its size. {@code governor-core/README.md} has the allowance's evidence.
 */
public final class RestBound {
  /** Just short of 1, so that a kernel's error cannot carry a state into the region. */
  static final double LARGEST_SIZE_SQUARED = 1 - 1e-4;

  private final ModeTable cells;
  private final Allowance allowance;
  private final double[] tolerances;
  private final int states;
  private final double[] modes;
  private final double[] bounds;

  RestBound(PlantSpec spec, ModeTable cells, Allowance allowance) {
    this.cells = cells;
    this.allowance = allowance;
    tolerances = spec.constraints().stream().mapToDouble(Constraint::tolerance).toArray();
    states = spec.stateCount();
    modes = new double[PackedModes.padded(states)];
    bounds = new double[spec.constraintCount()];
  }

  /**
   * Works the bounds out, or returns false outside the region. A robust plant's state ends with its
   * bias and margins.
   */
  public boolean find(double[] state, double command) {
    return findAlongTangent(state, command, 0);
  }

  /**
   * The same for the rows {@code y + S d} of a prediction that was made {@code d} away, given its
   * state and command carried over that distance. The tangent's own error gets the allowance of the
   * distance between the two steady states. That is not proved, and no safety rests on it.
   */
  public boolean findAlongTangent(double[] state, double command, double d) {
    double bias = cells.biased ? state[states] : 0;
    PackedModes packed = cells.packedAt(command, bias);
    if (packed == null) {
      return false;
    }
    Modes cell = packed.cell;
    double dv = command - cell.command;
    double db = bias - cell.bias;
    double sizeSquared = packed.findModes(state, dv, db, modes) + packed.perCommandSquared * d * d;
    if (!(sizeSquared <= LARGEST_SIZE_SQUARED)) {
      return false;
    }
    double roomLeft = 1 - allowance.at(sizeSquared);
    for (int i = 0; i < bounds.length; i++) {
      // The tolerance covers rounding, and a kernel's error in the state.
      bounds[i] =
          cell.values[i] * roomLeft
              + cell.valuesPerCommand[i] * dv
              + cell.valuesPerBias[i] * db
              + (cells.biased ? state[states + 1 + i] : 0)
              + tolerances[i];
    }
    packed.addRisingShares(modes, bounds);
    return true;
  }

  /** After a {@link #find} that returned true. */
  public double of(int constraint) {
    return bounds[constraint];
  }
}

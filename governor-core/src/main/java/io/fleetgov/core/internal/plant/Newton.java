package io.fleetgov.core.internal.plant;

import io.fleetgov.core.PlantSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Newton's method for a state at which all rates are 0. */
public final class Newton {
  private static final int MAX_ITERATIONS = 100;

  // In multiples of each variable's scale.
  private static final double NUDGE = 1e-7;
  private static final double LONGEST_STEP = 0.25;
  private static final double LAST_STEP = 1e-10;

  /** Of the largest singular value. Differences cannot tell a smaller one from 0. */
  private static final double FLAT = 1e-8;

  /** Writes a state's rates. */
  public interface Rates {
    void at(double[] state, double[] rates);
  }

  private Newton() {}

  /** Empty if it does not converge. {@code scales} has a typical range for each variable. */
  public static Optional<double[]> rest(Rates rates, double[] guess, double[] scales) {
    double[] state = guess.clone();
    double[] residual = new double[state.length];
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      rates.at(state, residual);
      Arrays.setAll(residual, i -> -residual[i] / scales[i]);
      DecompositionSolver solver =
          new LUDecomposition(jacobian(rates, state, scales), Double.MIN_NORMAL).getSolver();
      if (!solver.isNonSingular()) {
        break;
      }
      RealVector step = solver.solve(new ArrayRealVector(residual));
      double length = step.getLInfNorm();
      double share = Math.min(1, LONGEST_STEP / length);
      Arrays.setAll(state, i -> state[i] + share * step.getEntry(i) * scales[i]);
      if (length < LAST_STEP) {
        return Optional.of(state);
      }
    }
    return Optional.empty();
  }

  /**
   * The states that nothing pulls back, near a state. They are those along which the rates do not
   * change: the null space of the Jacobian.
   */
  static List<Integer> integrating(Rates rates, double[] state, double[] scales) {
    RealMatrix jacobian = jacobian(rates, state, scales);
    if (!Double.isFinite(jacobian.getFrobeniusNorm())) {
      return List.of();
    }
    SingularValueDecomposition parts = new SingularValueDecomposition(jacobian);
    int last = state.length - 1;
    double[] direction = parts.getV().getColumn(last);
    return parts.getSingularValues()[last] > FLAT * parts.getNorm()
        ? List.of()
        : IntStream.range(0, state.length)
            .filter(i -> Math.abs(direction[i]) > 0.1)
            .boxed()
            .toList();
  }

  /** By differences, with each variable counted in its scale. That keeps the eigenvalues. */
  static RealMatrix jacobian(Rates rates, double[] state, double[] scales) {
    double[][] matrix = new double[state.length][state.length];
    double[] here = new double[state.length];
    double[] there = new double[state.length];
    rates.at(state, here);
    for (int column = 0; column < state.length; column++) {
      double[] nudged = state.clone();
      nudged[column] += NUDGE * scales[column];
      rates.at(nudged, there);
      for (int row = 0; row < state.length; row++) {
        matrix[row][column] = (there[row] - here[row]) / (NUDGE * scales[row]);
      }
    }
    return new Array2DRowRealMatrix(matrix, false);
  }

  /** The widths of a plant's envelope. */
  public static double[] scalesOf(PlantSpec plant) {
    return plant.states().stream().mapToDouble(state -> state.envelope().width()).toArray();
  }
}

package io.fleetgov.trainer.internal.weka;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.jspecify.annotations.Nullable;

/**
 * {@code J'J} and {@code J'e} of a least-squares problem, summed a row of the Jacobian at a time.
 */
final class NormalEquations {
  private final double[][] lowerJtJ;
  private final double[] jte;
  private double squaredError;

  NormalEquations(int unknowns) {
    lowerJtJ = new double[unknowns][unknowns];
    jte = new double[unknowns];
  }

  void add(double[] jacobianRow, double error) {
    for (int i = 0; i < jte.length; i++) {
      double factor = jacobianRow[i];
      double[] row = lowerJtJ[i];
      for (int j = 0; j <= i; j++) {
        row[j] += factor * jacobianRow[j];
      }
      jte[i] += factor * error;
    }
    squaredError += error * error;
  }

  double squaredError() {
    return squaredError;
  }

  /** Solves {@code (J'J + damping I) x = J'e}. Null if rounding left the matrix singular. */
  double @Nullable [] solve(double damping) {
    double[][] matrix = new double[jte.length][jte.length];
    for (int i = 0; i < jte.length; i++) {
      for (int j = 0; j < i; j++) {
        matrix[i][j] = lowerJtJ[i][j];
        matrix[j][i] = lowerJtJ[i][j];
      }
      matrix[i][i] = lowerJtJ[i][i] + damping;
    }
    try {
      return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false))
          .getSolver()
          .solve(new ArrayRealVector(jte))
          .toArray();
    } catch (NonPositiveDefiniteMatrixException e) {
      return null;
    }
  }
}

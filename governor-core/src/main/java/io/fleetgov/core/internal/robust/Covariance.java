package io.fleetgov.core.internal.robust;

import java.util.Arrays;

/** A Kalman filter's covariance {@code P}. It never allocates. */
final class Covariance {
  final double[][] p;

  private final int size;
  private final double[][] transition;
  private final double[][] product;
  private final double[] column;

  Covariance(int size) {
    this.size = size;
    p = new double[size][size];
    transition = new double[size][size];
    product = new double[size][size];
    column = new double[size];
  }

  void reset(double[] deviations) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(p[i], 0);
      p[i][i] = deviations[i] * deviations[i];
    }
  }

  /** {@code P = F P F' + share Q}, where {@code F} is a Runge-Kutta step of {@code x' = A x}. */
  void propagate(double[][] a, double stepS, double[] processNoise, double noiseShare) {
    // F = I + hA (I + hA/2 (I + hA/3 (I + hA/4)))
    for (int order = 4; order >= 1; order--) {
      if (order < 4) {
        multiply(a, transition, product);
      }
      double[][] term = order == 4 ? a : product;
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          transition[i][j] = (i == j ? 1 : 0) + stepS / order * term[i][j];
        }
      }
    }
    multiply(transition, p, product);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = i == j ? noiseShare * processNoise[i] * processNoise[i] : 0;
        for (int k = 0; k < size; k++) {
          sum += product[i][k] * transition[j][k];
        }
        p[i][j] = sum;
        p[j][i] = sum;
      }
    }
  }

  /** Takes a measurement of one state. */
  void correct(double[] estimate, int state, double measured, double sensorNoise) {
    System.arraycopy(p[state], 0, column, 0, size);
    update(estimate, measured - estimate[state], p[state][state] + sensorNoise * sensorNoise);
  }

  /** Takes a measurement whose derivative by the first states is {@code h}. */
  void correct(double[] estimate, double[] h, double innovation, double sensorNoise) {
    for (int i = 0; i < size; i++) {
      column[i] = 0;
      for (int j = 0; j < h.length; j++) {
        column[i] += p[i][j] * h[j];
      }
    }
    update(estimate, innovation, varianceAlong(h) + sensorNoise * sensorNoise);
  }

  /** {@code h' P h}. */
  double varianceAlong(double[] h) {
    double variance = 0;
    for (int i = 0; i < h.length; i++) {
      for (int j = 0; j < h.length; j++) {
        variance += h[i] * p[i][j] * h[j];
      }
    }
    return Math.max(0, variance);
  }

  /** {@code P += d d'}, for an error along {@code d} with a standard deviation of 1. */
  void widen(double[] d) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        p[i][j] += d[i] * d[j];
      }
    }
  }

  /** With {@code K = P h / (h'P h + R)}: {@code x += K innovation} and {@code P -= K h'P}. */
  private void update(double[] estimate, double innovation, double variance) {
    for (int i = 0; i < size; i++) {
      estimate[i] += column[i] / variance * innovation;
      for (int j = 0; j < size; j++) {
        p[i][j] -= column[i] * column[j] / variance;
      }
    }
  }

  private void multiply(double[][] left, double[][] right, double[][] result) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
          sum += left[i][k] * right[k][j];
        }
        result[i][j] = sum;
      }
    }
  }
}

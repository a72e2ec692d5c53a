package io.fleetgov.core.internal.kernel;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Coefficients by power, up to the 11th. They are fields because the compiler reads a field once
 * for a whole loop, but an array's element again after every store.
 */
public record Polynomial(
    double c0,
    double c1,
    double c2,
    double c3,
    double c4,
    double c5,
    double c6,
    double c7,
    double c8,
    double c9,
    double c10,
    double c11) {
  /** Interpolates a function on [-1, 1] at the Chebyshev nodes, which is nearly the best fit. */
  public static Polynomial fit(DoubleUnaryOperator function, int degree) {
    int count = degree + 1;
    double[] nodes = new double[count];
    // StrictMath, so that every JVM gets the same coefficients.
    Arrays.setAll(nodes, i -> StrictMath.cos(Math.PI * (i + 0.5) / count));
    double[] c = Arrays.stream(nodes).map(function).toArray();
    // Divided differences, and then Newton's form multiplied out (Bjorck and Pereyra, 1970).
    for (int order = 1; order < count; order++) {
      for (int i = degree; i >= order; i--) {
        c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - order]);
      }
    }
    for (int node = degree - 1; node >= 0; node--) {
      for (int i = node; i < degree; i++) {
        c[i] -= nodes[node] * c[i + 1];
      }
    }
    return scaled(c, 1, 1);
  }

  /** {@code factor * p(inputScale * x)}, for {@code p} given lowest power first. */
  public static Polynomial scaled(double[] p, double inputScale, double factor) {
    double[] c = new double[12];
    for (int power = 0; power < p.length; power++) {
      c[power] = factor * p[power] * StrictMath.pow(inputScale, power);
    }
    return new Polynomial(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10], c[11]);
  }
}

package io.fleetgov.core.internal.textbook;

/**
 * The solutions {@code u} of quadratic inequalities: an interval, less some open intervals.
 *
 * <p>The paper's explicit solutions give the interval, for {@code a > 0} (eq. 17) and {@code a = 0}
 * (eq. 18). They do not cover {@code a < 0}, where a row excludes the points between its roots,
 * although a tuned {@code Mbar} can be negative.
 */
final class FeasibleSet {
  private final double[] holeStarts;
  private final double[] holeEnds;
  private int holes;
  private double low;
  private double high;

  FeasibleSet(int maxInequalities) {
    holeStarts = new double[maxInequalities];
    holeEnds = new double[maxInequalities];
  }

  void reset(double low, double high) {
    this.low = low;
    this.high = high;
    holes = 0;
  }

  /** Keeps the points with {@code a u^2 + b u + c <= 0}. */
  void require(double a, double b, double c) {
    // Most rows are slack. The parabola lies under this convex one, whose highest point is an end.
    double convex = a > 0 ? a : 0;
    if ((convex * high + b) * high + c <= 0 && (convex * low + b) * low + c <= 0) {
      return;
    }
    if (a == 0) {
      requireLinear(b, c);
      return;
    }
    double discriminant = b * b - 4 * a * c;
    if (discriminant < 0) {
      // No roots: the parabola has the sign of a everywhere.
      if (a > 0) {
        clear();
      }
      return;
    }
    // This form of the roots loses no digits when a is tiny.
    double q = -(b + Math.copySign(Math.sqrt(discriminant), b)) / 2;
    double root = q / a;
    double otherRoot = q == 0 ? 0 : c / q;
    double first = Math.min(root, otherRoot);
    double second = Math.max(root, otherRoot);
    if (a > 0) {
      low = Math.max(low, first);
      high = Math.min(high, second);
    } else if (second > low && first < high) {
      holeStarts[holes] = first;
      holeEnds[holes++] = second;
    }
  }

  /** The largest solution, or NaN if there is none. */
  double largest() {
    double u = high;
    boolean moved = true;
    while (moved && u >= low) {
      moved = false;
      for (int hole = 0; hole < holes; hole++) {
        if (holeStarts[hole] < u && u < holeEnds[hole]) {
          u = holeStarts[hole];
          moved = true;
        }
      }
    }
    return u >= low ? u : Double.NaN;
  }

  private void requireLinear(double b, double c) {
    if (b > 0) {
      high = Math.min(high, -c / b);
    } else if (b < 0) {
      low = Math.max(low, -c / b);
    } else if (c > 0) {
      clear();
    }
  }

  private void clear() {
    high = Double.NEGATIVE_INFINITY;
  }
}

package io.fleetgov.core.internal.textbook;

/**
 * Algorithm 1 of the paper: bisection for the largest admissible {@code kappa} in [0, 1] (eq. 6),
 * where {@code v = v_prev + kappa (r - v_prev)} (eq. 5).
 *
 * <p>The paper takes {@code kappa = 0} to be admissible. Here that is checked, since noise or a
 * wrong model can make it false.
 */
public final class PrgSearch {
  public static final int PAPER_ITERATIONS = 15;

  private final Predictor predictor;
  private final int iterations;

  PrgSearch(Predictor predictor, int iterations) {
    this.predictor = predictor;
    this.iterations = requireIterations(iterations);
  }

  public static int requireIterations(int iterations) {
    if (iterations < 1) {
      throw new IllegalArgumentException("the PRG needs at least 1 iteration, not " + iterations);
    }
    return iterations;
  }

  /** The admissible command nearest the demand, or NaN if not even the previous one is. */
  double command(double[] state, double previous, double demand) {
    if (predictor.isAdmissible(state, demand)) {
      return demand;
    }
    double admissible = 0;
    double inadmissible = 1;
    for (int iteration = 2; iteration <= iterations; iteration++) {
      double kappa = (admissible + inadmissible) / 2;
      if (predictor.isAdmissible(state, previous + kappa * (demand - previous))) {
        admissible = kappa;
      } else {
        inadmissible = kappa;
      }
    }
    if (admissible == 0 && !predictor.isAdmissible(state, previous)) {
      return Double.NaN;
    }
    return previous + admissible * (demand - previous);
  }
}

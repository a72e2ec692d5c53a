package io.fleetgov.core.internal.textbook;

/** Algorithm 1 of the paper: bisection on kappa in {@code v = v_prev + kappa (r - v_prev)}. */
public final class PrgSearch {
  public static final int PAPER_ITERATIONS = 15;

  private final Predictor predictor;
  private final int iterations;

  PrgSearch(Predictor predictor, int iterations) {
    if (iterations < 1) {
      throw new IllegalArgumentException("the PRG needs at least 1 iteration, not " + iterations);
    }
    this.predictor = predictor;
    this.iterations = iterations;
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

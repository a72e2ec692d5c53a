package io.fleetgov.core.internal.textbook;

/** What the guard makes of a prediction: its command stands, is corrected, or goes to the PRG. */
public final class GuardRule {
  /** Resolves the whole window more finely than the gain below, which the paper's 15 do not. */
  public static final int FALLBACK_ITERATIONS = 18;

  /**
   * An admissible command stands unless its linearisation promises this much more. While a limit is
   * ridden, such shortfalls add up to a lag of about five times this.
   */
  private static final double WORTHWHILE_GAIN_A = 0.004;

  /** After this many predictions, the nominal's included, the PRG decides. */
  private static final int MAX_PREDICTIONS = 4;

  private final MnnSolver solver;
  private final double[] mbar;
  private final double[] noCurvature;

  public GuardRule(MnnSolver solver, double[] mbar) {
    this.solver = solver;
    this.mbar = mbar;
    noCurvature = new double[mbar.length];
  }

  /** The prediction's own command if it stands, else the next to try, or NaN to ask the PRG. */
  public double next(Linearisation prediction, double previous, double demand, int predictions) {
    if (stands(prediction, previous, demand)) {
      return prediction.command;
    }
    if (predictions == MAX_PREDICTIONS) {
      return Double.NaN;
    }
    double corrected = solver.solve(prediction, mbar, previous, demand);
    if (Double.isNaN(corrected)) {
      corrected = (previous + prediction.command) / 2;
    }
    return corrected == prediction.command ? Double.NaN : corrected;
  }

  private boolean stands(Linearisation prediction, double previous, double demand) {
    if (!prediction.admissible || prediction.command == demand) {
      return prediction.admissible;
    }
    // Mbar is left out of the promise, or a model with a huge one could make the command lag.
    double promised = solver.solve(prediction, noCurvature, previous, demand);
    // The demand itself is always worth reaching: a gentle one must pass unchanged.
    return Double.isNaN(promised)
        || (promised != demand && Math.abs(promised - prediction.command) < WORTHWHILE_GAIN_A);
  }
}

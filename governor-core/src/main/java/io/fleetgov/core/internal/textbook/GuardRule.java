package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.PaperScale;

/** What the guard makes of a prediction: its command stands, is corrected, or goes to the PRG. */
public final class GuardRule {
  /** Resolves the whole window more finely than the gain below, which the paper's 15 do not. */
  public static final int FALLBACK_ITERATIONS = 18;

  /**
   * An admissible command stands unless its linearisation promises this much more. While a limit is
   * ridden, such shortfalls add up to a lag of about five times this. For another window than the
   * paper's, it is scaled.
   */
  private static final double WORTHWHILE_GAIN_A = 0.004;

  /** After this many predictions, the nominal's included, the PRG decides. */
  private static final int MAX_PREDICTIONS = 4;

  private final MnnSolver solver;
  private final RowRule rows;
  private final RowRule linearRows;
  private final double worthwhileGain;

  public GuardRule(PlantSpec plant, MnnSolver solver, RowRule rows) {
    this.solver = solver;
    this.rows = rows;
    linearRows = RowRule.linear(plant);
    worthwhileGain = PaperScale.distance(WORTHWHILE_GAIN_A, plant);
  }

  /** The prediction's own command if it stands, else the next to try, or NaN to ask the PRG. */
  public double next(Linearisation prediction, double previous, double demand, int predictions) {
    if (stands(prediction, previous, demand)) {
      return prediction.command;
    }
    if (predictions == MAX_PREDICTIONS) {
      return Double.NaN;
    }
    double corrected = solver.solve(prediction, rows, previous, demand);
    if (Double.isNaN(corrected)) {
      corrected = (previous + prediction.command) / 2;
    }
    return corrected == prediction.command ? Double.NaN : corrected;
  }

  private boolean stands(Linearisation prediction, double previous, double demand) {
    if (!prediction.admissible || prediction.command == demand) {
      return prediction.admissible;
    }
    // The remainder is left out of the promise, or a huge bound on it could make the command lag.
    double promised = solver.solve(prediction, linearRows, previous, demand);
    // The demand itself is always worth reaching: a gentle one must pass unchanged.
    return Double.isNaN(promised)
        || (promised != demand && Math.abs(promised - prediction.command) < worthwhileGain);
  }
}

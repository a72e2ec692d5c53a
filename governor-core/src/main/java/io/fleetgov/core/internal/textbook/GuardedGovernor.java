package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;

/** The MNN-RG, whose proposal becomes the command only once a prediction has confirmed it. */
public final class GuardedGovernor extends SampleGovernor {
  /**
   * An admissible command stands unless its linearisation promises this much more. While a limit is
   * ridden, such shortfalls add up to a lag of about five times this.
   */
  private static final double WORTHWHILE_GAIN_A = 0.004;

  /** Resolves the whole window more finely than that gain, which the paper's 15 do not. */
  private static final int FALLBACK_ITERATIONS = 18;

  /** After this many predictions, the nominal's included, the PRG decides. */
  private static final int MAX_PREDICTIONS = 4;

  private final Nominal nominal;
  private final double[] mbar;
  private final double[] noCurvature;
  private final Predictor predictor;
  private final MnnSolver solver;
  private final PrgSearch prg;
  private final Linearisation prediction;

  public GuardedGovernor(Plant plant, Model model) {
    super(plant.spec());
    nominal = new Nominal(plant.spec(), model);
    mbar = model.mbar();
    noCurvature = new double[mbar.length];
    predictor = new Predictor(plant);
    solver = new MnnSolver(plant.spec(), predictor);
    prg = new PrgSearch(predictor, FALLBACK_ITERATIONS);
    prediction = new Linearisation(plant.spec());
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.nominal()[i] = nominal.command(state, previous, demand);
    predictor.linearise(state, out.nominal()[i], prediction);
    double solution = solver.solve(prediction, mbar, previous, demand);
    double proposal = Double.isNaN(solution) ? previous : solution;
    if (proposal != prediction.command) {
      predictor.linearise(state, proposal, prediction);
    }
    out.proposal()[i] = proposal;
    for (int constraint = 0; constraint < mbar.length; constraint++) {
      out.proposalPeak(constraint)[i] = prediction.peaks[constraint];
    }

    int predictions = predictor.takePredictionCount();
    double command = guard(state, previous, demand, MAX_PREDICTIONS - predictions);
    Status status = command == proposal ? Status.CONFIRMED : Status.CORRECTED;
    if (Double.isNaN(command)) {
      command = prg.command(state, previous, demand);
      status = Double.isNaN(command) ? Status.HELD : Status.FALLBACK;
    }
    out.command()[i] = status == Status.HELD ? previous : command;
    out.predictions()[i] = predictions + predictor.takePredictionCount();
    return status;
  }

  /** Corrects from the current prediction until one stands. NaN if none does in time. */
  private double guard(double[] state, double previous, double demand, int predictionsLeft) {
    while (!stands(previous, demand)) {
      double corrected = solver.solve(prediction, mbar, previous, demand);
      if (Double.isNaN(corrected)) {
        corrected = (previous + prediction.command) / 2;
      }
      if (predictionsLeft-- == 0 || corrected == prediction.command) {
        return Double.NaN;
      }
      predictor.linearise(state, corrected, prediction);
    }
    return prediction.command;
  }

  private boolean stands(double previous, double demand) {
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

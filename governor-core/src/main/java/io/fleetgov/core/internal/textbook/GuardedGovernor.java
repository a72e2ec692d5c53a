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

  private final MnnStage mnn;
  private final Linearisation prediction;
  private final double[] noCurvature;
  private final PrgSearch prg;

  public GuardedGovernor(Plant plant, Model model) {
    super(plant.spec());
    mnn = new MnnStage(plant, model);
    prediction = mnn.prediction;
    noCurvature = new double[plant.spec().constraintCount()];
    prg = new PrgSearch(mnn.predictor, FALLBACK_ITERATIONS);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    double proposal = mnn.propose(state, previous, demand, out, i);
    if (proposal != prediction.command) {
      mnn.predictor.linearise(state, proposal, prediction);
    }
    for (int constraint = 0; constraint < prediction.peaks.length; constraint++) {
      out.proposalPeak(constraint)[i] = prediction.peaks[constraint];
    }

    int predictions = mnn.predictor.takePredictionCount();
    double command = guard(state, previous, demand, MAX_PREDICTIONS - predictions);
    Status status = command == proposal ? Status.CONFIRMED : Status.CORRECTED;
    if (Double.isNaN(command)) {
      command = prg.command(state, previous, demand);
      status = Double.isNaN(command) ? Status.HELD : Status.FALLBACK;
    }
    out.command()[i] = status == Status.HELD ? previous : command;
    out.predictions()[i] = predictions + mnn.predictor.takePredictionCount();
    return status;
  }

  /** Corrects from the current prediction until one stands. NaN if none does in time. */
  private double guard(double[] state, double previous, double demand, int predictionsLeft) {
    while (!stands(previous, demand)) {
      double corrected = mnn.solver.solve(prediction, mnn.mbar, previous, demand);
      if (Double.isNaN(corrected)) {
        corrected = (previous + prediction.command) / 2;
      }
      if (predictionsLeft-- == 0 || corrected == prediction.command) {
        return Double.NaN;
      }
      mnn.predictor.linearise(state, corrected, prediction);
    }
    return prediction.command;
  }

  private boolean stands(double previous, double demand) {
    if (!prediction.admissible || prediction.command == demand) {
      return prediction.admissible;
    }
    // Mbar is left out of the promise, or a model with a huge one could make the command lag.
    double promised = mnn.solver.solve(prediction, noCurvature, previous, demand);
    // The demand itself is always worth reaching: a gentle one must pass unchanged.
    return Double.isNaN(promised)
        || (promised != demand && Math.abs(promised - prediction.command) < WORTHWHILE_GAIN_A);
  }
}

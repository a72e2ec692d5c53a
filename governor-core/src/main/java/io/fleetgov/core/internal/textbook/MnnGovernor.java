package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;

/** The MNN-RG: one prediction at the nominal, and the best command that its bounds allow. */
public final class MnnGovernor extends SampleGovernor {
  private final Nominal nominal;
  private final double[] mbar;
  private final Predictor predictor;
  private final MnnSolver solver;
  private final Linearisation prediction;

  public MnnGovernor(Plant plant, Model model) {
    super(plant.spec());
    nominal = new Nominal(plant.spec(), model);
    mbar = model.mbar();
    predictor = new Predictor(plant);
    solver = new MnnSolver(plant.spec(), predictor);
    prediction = new Linearisation(plant.spec());
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.nominal()[i] = nominal.command(state, previous, demand);
    predictor.linearise(state, out.nominal()[i], prediction);
    double solution = solver.solve(prediction, mbar, previous, demand);
    out.proposal()[i] = Double.isNaN(solution) ? previous : solution;
    out.command()[i] = out.proposal()[i];
    out.predictions()[i] = predictor.takePredictionCount();
    return Status.UNCHECKED;
  }
}

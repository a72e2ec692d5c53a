package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;

/** The MNN-RG's step: one prediction at the nominal, and the best command that its bounds allow. */
final class MnnStage {
  final RowRule rows;
  final Predictor predictor;
  final MnnSolver solver;

  /** The latest prediction: after {@link #propose}, the nominal's. */
  final Linearisation prediction;

  private final Nominal nominal;

  MnnStage(Plant plant, Model model) {
    nominal = new Nominal(plant.spec(), model);
    rows = new RowRule(model);
    predictor = new Predictor(plant);
    solver = new MnnSolver(plant.spec(), predictor);
    prediction = new Linearisation(plant.spec());
  }

  /** Writes nominal and proposal into row {@code i}, and returns the proposal. */
  double propose(double[] state, double previous, double demand, DecisionBatch out, int i) {
    out.nominal()[i] = nominal.command(state, previous, demand);
    predictor.linearise(state, out.nominal()[i], prediction);
    double solution = solver.solve(prediction, rows, previous, demand);
    out.proposal()[i] = Double.isNaN(solution) ? previous : solution;
    return out.proposal()[i];
  }
}

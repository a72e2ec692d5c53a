package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;

/** The prediction-based reference governor (PRG) of eq. 6. */
public final class PrgGovernor extends SampleGovernor {
  private final Predictor predictor;
  private final PrgSearch search;

  public PrgGovernor(Plant plant, int iterations) {
    super(plant.spec());
    predictor = new Predictor(plant);
    search = new PrgSearch(predictor, iterations);
  }

  @Override
  Status decide(double[] state, double previous, double demand, DecisionBatch out, int i) {
    double command = search.command(state, previous, demand);
    out.predictions()[i] = predictor.takePredictionCount();
    if (Double.isNaN(command)) {
      return Status.HELD;
    }
    out.proposal()[i] = command;
    out.command()[i] = command;
    return Status.CONFIRMED;
  }
}

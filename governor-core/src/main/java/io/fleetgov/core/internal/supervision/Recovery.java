package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.StateEstimation;
import java.util.Arrays;

/** Finds the lesser evil for a sample at which no command is admissible. */
final class Recovery {
  private final int firstMargin;
  private final int horizon;
  private final double[] state;
  private final Outlook holding;
  private final Outlook moving;

  Recovery(StateEstimation estimation) {
    Plant governed = estimation.governed();
    int[] ranking = ViolationCheck.rankingOf(estimation.plant());
    firstMargin = estimation.plant().spec().stateCount() + (estimation.robust() ? 1 : 0);
    horizon = governed.spec().horizonSteps() + 1;
    state = new double[governed.spec().stateCount()];
    holding = new Outlook(governed, ranking);
    moving = new Outlook(governed, ranking);
  }

  /** The most important limit that holding the previous command is predicted to break. */
  int violatedByHolding(SampleBatch samples, int index) {
    samples.copyState(index, state);
    dropMargins();
    holding.predict(state, samples.previous()[index], horizon);
    return holding.violated();
  }

  /** Whether a command would break the limits less than the previous one. */
  boolean isLessenedBy(double command, SampleBatch samples, int index) {
    double previous = samples.previous()[index];
    samples.copyState(index, state);
    // A rise must still keep the margins, but no margin is a reason to fall.
    if (command < previous) {
      dropMargins();
    }
    holding.predict(state, previous, horizon);
    moving.predict(state, command, holding.steps());
    return moving.isBetterThan(holding);
  }

  private void dropMargins() {
    Arrays.fill(state, firstMargin, state.length, 0);
  }
}

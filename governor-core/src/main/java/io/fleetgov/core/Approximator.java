package io.fleetgov.core;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A learned function, held as data. In a {@link Model} its inputs are {@link
 * PlantSpec#featureNames()}, and its output is the <em>step</em> from the previous command to the
 * nominal one. Later versions may add kinds.
 */
public sealed interface Approximator permits Network, GaussianProcess {
  int inputCount();

  List<Scaling> inputScalings();

  Scaling outputScaling();

  /** Returns it as a function of unscaled inputs, for one thread. */
  ToDoubleFunction<double[]> newEvaluator();
}

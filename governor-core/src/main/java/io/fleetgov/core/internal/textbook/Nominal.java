package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.Approximator;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.robust.RobustPlant;
import java.util.function.ToDoubleFunction;

/**
 * A model's nominal command {@code v_n}: its network's answer, saturated by eq. 7.
 *
 * <pre>{@code
 * v     = v_prev + network(x, v_prev, r)
 * kappa = max(min((v - v_prev) / (r - v_prev), 1), 0)
 * v_n   = v_prev + kappa (r - v_prev)
 * }</pre>
 *
 * <p>The paper's network gives {@code v} itself. Ours gives the step, so that it need not learn to
 * copy an input.
 */
public final class Nominal {
  private final ToDoubleFunction<double[]> network;
  private final double[] features;

  public Nominal(PlantSpec spec, Model model) {
    // A model sees the state alone, so it serves with and without an estimator.
    PlantSpec measured = RobustPlant.measured(spec);
    model.requireFits(measured);
    network = model.approximator().map(Approximator::newEvaluator).orElse(inputs -> 0);
    features = new double[measured.featureNames().size()];
  }

  public double command(double[] state, double previous, double demand) {
    int states = features.length - 2;
    System.arraycopy(state, 0, features, 0, states);
    features[states] = previous;
    features[states + 1] = demand;
    double command = previous + network.applyAsDouble(features);
    return Double.isNaN(command) ? previous : saturate(command, previous, demand);
  }

  /** The nearest command between the previous one and the demand. */
  static double saturate(double command, double previous, double demand) {
    return Math.max(Math.min(previous, demand), Math.min(Math.max(previous, demand), command));
  }
}

package io.fleetgov.core.internal.textbook;

import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import java.util.function.ToDoubleFunction;

/** A model's nominal command {@code v_n}: its network's answer, saturated (the paper's eq. 7). */
public final class Nominal {
  private final ToDoubleFunction<double[]> network;
  private final double[] features;

  public Nominal(PlantSpec spec, Model model) {
    model.requireFits(spec);
    network = model.network().map(Network::newEvaluator).orElse(inputs -> 0);
    features = new double[spec.featureNames().size()];
  }

  public double command(double[] state, double previous, double demand) {
    System.arraycopy(state, 0, features, 0, state.length);
    features[state.length] = previous;
    features[state.length + 1] = demand;
    double command = previous + network.applyAsDouble(features);
    return Double.isNaN(command) ? previous : saturate(command, previous, demand);
  }

  /** The nearest command between the previous one and the demand. */
  static double saturate(double command, double previous, double demand) {
    return Math.max(Math.min(previous, demand), Math.min(Math.max(previous, demand), command));
  }
}

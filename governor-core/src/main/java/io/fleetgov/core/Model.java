package io.fleetgov.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the MNN-RG learns: a network, if any, and a curvature bound for each constraint. */
public final class Model {
  private final @Nullable Network network;
  private final double[] mbar;

  private Model(@Nullable Network network, double[] mbar) {
    if (!Arrays.stream(mbar).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("mbar must be finite, but is " + Arrays.toString(mbar));
    }
    this.network = network;
    this.mbar = mbar.clone();
  }

  /** A network with its bounds, in the order of the plant's constraints. */
  public static Model of(Network network, double... mbar) {
    return new Model(network, mbar);
  }

  /** No network, so that the nominal is the previous command, and the plant's default bounds. */
  public static Model baseline(PlantSpec plant) {
    return new Model(
        null, plant.constraints().stream().mapToDouble(Constraint::defaultMbar).toArray());
  }

  /** The same network with other bounds. */
  public Model withMbar(double... mbar) {
    return new Model(network, mbar);
  }

  public Optional<Network> network() {
    return Optional.ofNullable(network);
  }

  public double[] mbar() {
    return mbar.clone();
  }

  /**
   * Checks that the model has the plant's dimensions.
   *
   * @throws IllegalArgumentException if it does not
   */
  public void requireFits(PlantSpec plant) {
    if (mbar.length != plant.constraintCount()) {
      throw new IllegalArgumentException(
          "mbar has "
              + mbar.length
              + " values, but the constraints are "
              + plant.constraintNames());
    }
    List<String> features = plant.featureNames();
    if (network != null && network.inputCount() != features.size()) {
      throw new IllegalArgumentException(
          "the network has " + network.inputCount() + " inputs, but the features are " + features);
    }
  }
}

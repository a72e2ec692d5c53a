package io.fleetgov.fleet.internal.release;

import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;

/** A model with its version, which is 0 for the baseline with no network. */
public record NumberedModel(long version, Model model) {
  public static NumberedModel baseline(PlantSpec plant) {
    return new NumberedModel(0, Model.baseline(plant));
  }
}

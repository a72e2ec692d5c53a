package io.fleetgov.schemas.internal.model;

import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;

/** The model that governs now. Release and version are 0 while there is none. */
public record InService(long release, long version, Model model) {
  public static InService baseline(PlantSpec plant) {
    return new InService(0, 0, Model.baseline(plant));
  }
}

package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;

/** A model and the model in service, on the very same samples. */
public record Comparison(Performance own, Performance inService) {
  /** A model's version, and that of the one in service beside it. */
  public record Pair(long version, long inService) implements Comparable<Pair> {
    @Override
    public int compareTo(Pair other) {
      return inService != other.inService
          ? Long.compare(inService, other.inService)
          : Long.compare(version, other.version);
    }
  }

  Comparison(PlantSpec plant) {
    this(new Performance(plant), new Performance(plant));
  }

  /** How much narrower the model's proposal gap is. */
  public double gainA() {
    return inService.proposalGap.value() - own.proposalGap.value();
  }
}

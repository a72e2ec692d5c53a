package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;

/** A model and the model in service, on the very same samples. */
public record Comparison(Performance own, Performance inService) {
  public Comparison(PlantSpec plant) {
    this(new Performance(plant), new Performance(plant));
  }

  /** Counts a labelled frame, if both models ran on it. */
  public void add(DecisionFrame frame, long version) {
    DecisionRecords.model(frame, version)
        .ifPresent(
            model ->
                DecisionRecords.model(frame, DecisionRecords.fleetVersion(frame))
                    .ifPresent(
                        reference -> {
                          own.add(frame, model);
                          inService.add(frame, reference);
                        }));
  }
}

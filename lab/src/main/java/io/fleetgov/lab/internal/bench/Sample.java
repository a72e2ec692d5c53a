package io.fleetgov.lab.internal.bench;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.ArrayList;
import java.util.List;

/** A recorded sample, with its demand inside the window. */
public record Sample(
    String vehicleId,
    double timeS,
    List<Double> state,
    double previousA,
    double demandA,
    double appliedA) {
  static Sample of(TelemetryFrame frame, int i, PlantSpec plant) {
    return new Sample(
        frame.getVehicleId(),
        frame.getTimeS().get(i),
        Columns.toList(Columns.row(frame.getState(), i)),
        frame.getPreviousA().get(i),
        plant.window().clamp(frame.getDemandA().get(i)),
        frame.getAppliedA().get(i));
  }

  /** Whether a governor has anything to decide. */
  boolean isActive() {
    return demandA != previousA;
  }

  /** Cuts samples into batches of a size. The last may be short. */
  public static List<SampleBatch> batches(PlantSpec plant, List<Sample> samples, int size) {
    List<SampleBatch> batches = new ArrayList<>();
    for (int first = 0; first < samples.size(); first += size) {
      SampleBatch batch = new SampleBatch(plant, Math.min(size, samples.size() - first));
      for (int i = 0; i < batch.size(); i++) {
        Sample sample = samples.get(first + i);
        batch.set(i, Columns.toArray(sample.state), sample.previousA, sample.demandA);
      }
      batches.add(batch);
    }
    return batches;
  }
}

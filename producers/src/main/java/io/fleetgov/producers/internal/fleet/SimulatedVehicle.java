package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A simulated plant with a name, and the frames that it sends. */
record SimulatedVehicle(String id, SimulatedPlant plant, FrameWriter frames) {
  /** Datasets are split by trip, so even a short drive needs a good many. */
  private static final int TRIP_SAMPLES = 1_000;

  /** One for each scenario. */
  static List<SimulatedVehicle> fleet(
      Plant plant,
      List<Scenario> scenarios,
      String driveId,
      int frameSamples,
      Consumer<TelemetryFrame> sink) {
    List<SimulatedVehicle> vehicles = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      String id = SimulatedFleet.vehicleId(vehicles.size());
      vehicles.add(
          new SimulatedVehicle(
              id,
              new SimulatedPlant(plant, scenario),
              new FrameWriter(plant.spec(), id, driveId, frameSamples, TRIP_SAMPLES, sink)));
    }
    return vehicles;
  }

  /** Adds the present sample, as measured, to the telemetry. */
  void report(double appliedA) {
    frames.add(plant.timeS(), plant.measured(), plant.previous(), plant.demand(), appliedA);
  }
}

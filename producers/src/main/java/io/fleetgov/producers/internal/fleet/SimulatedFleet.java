package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.schemas.internal.model.InService;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Vehicles that each run the guarded governor on board. They step together, as one batch. */
public final class SimulatedFleet {
  /** Datasets are split by trip, so even a short drive needs a good many. */
  private static final int TRIP_SAMPLES = 1_000;

  private record Vehicle(SimulatedPlant plant, FrameWriter frames) {}

  private final Plant plant;
  private final Supplier<InService> models;

  private final List<Vehicle> vehicles = new ArrayList<>();
  private final SampleBatch samples;
  private final DecisionBatch decisions;
  private final double[] state;
  private Governor governor;
  private long release;

  /**
   * A vehicle for each profile.
   *
   * @param driveId begins every trip's id; with one used before, the samples count as resent
   * @param models is asked before every step, and must not block
   */
  public SimulatedFleet(
      Plant plant,
      List<DemandProfile> profiles,
      String driveId,
      int frameSamples,
      Supplier<InService> models,
      Consumer<TelemetryFrame> sink) {
    this.plant = plant;
    this.models = models;
    PlantSpec spec = plant.spec();
    for (DemandProfile profile : profiles) {
      String id = Text.format("sim-%04d", vehicles.size() + 1);
      vehicles.add(
          new Vehicle(
              new SimulatedPlant(plant, profile),
              new FrameWriter(spec, id, driveId, frameSamples, TRIP_SAMPLES, sink)));
    }
    samples = new SampleBatch(spec, vehicles.size());
    decisions = new DecisionBatch(spec, vehicles.size());
    state = new double[spec.stateCount()];
    governor = Governors.guarded(plant, Model.baseline(spec));
  }

  /** Decides and drives one sample of every vehicle. */
  public void step() {
    InService latest = models.get();
    if (latest.release() != release) {
      release = latest.release();
      governor = Governors.guarded(plant, latest.model());
      vehicles.forEach(vehicle -> vehicle.frames.switchTo(release));
    }
    for (int i = 0; i < vehicles.size(); i++) {
      vehicles.get(i).plant.observe(samples, i);
    }
    governor.decide(samples, decisions);
    for (int i = 0; i < vehicles.size(); i++) {
      Vehicle vehicle = vehicles.get(i);
      double commandA = decisions.command()[i];
      samples.copyState(i, state);
      vehicle.frames.add(
          vehicle.plant.timeS(), state, samples.previous()[i], samples.demand()[i], commandA);
      vehicle.plant.apply(commandA);
    }
  }

  /** Sends the frames in progress, so that no sample is left behind. */
  public void flush() {
    vehicles.forEach(vehicle -> vehicle.frames.flush());
  }
}

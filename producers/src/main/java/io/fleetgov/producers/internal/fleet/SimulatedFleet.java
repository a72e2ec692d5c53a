package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.schemas.internal.model.Lineup;
import io.fleetgov.schemas.internal.model.ModelSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Vehicles that each run the guarded governor on board. Those of one model step as one batch. */
public final class SimulatedFleet {
  private record Cohort(List<SimulatedVehicle> vehicles, Governor governor) {}

  private final Plant plant;
  private final ModelSource models;
  private final List<SimulatedVehicle> vehicles;
  private final SampleBatch samples;
  private final DecisionBatch decisions;
  private final double[] state;
  private final List<Cohort> cohorts = new ArrayList<>();
  private long release;

  /**
   * A vehicle for each profile.
   *
   * @param driveId begins every trip's id; with one used before, the samples count as resent
   * @param models is asked before every step
   */
  public SimulatedFleet(
      Plant plant,
      List<DemandProfile> profiles,
      String driveId,
      int frameSamples,
      ModelSource models,
      Consumer<TelemetryFrame> sink) {
    this.plant = plant;
    this.models = models;
    PlantSpec spec = plant.spec();
    vehicles = SimulatedVehicle.fleet(plant, profiles, driveId, frameSamples, sink);
    samples = new SampleBatch(spec, vehicles.size());
    decisions = new DecisionBatch(spec, vehicles.size());
    state = new double[spec.stateCount()];
  }

  /** The id of a vehicle, counted from 0. */
  public static String vehicleId(int index) {
    return Text.format("sim-%04d", index + 1);
  }

  /** Decides and drives one sample of every vehicle. */
  public void step() {
    Lineup latest = models.lineup();
    if (cohorts.isEmpty() || latest.release() != release) {
      switchTo(latest);
    }
    cohorts.forEach(this::step);
  }

  /** Sends the frames in progress, so that no sample is left behind. */
  public void flush() {
    vehicles.forEach(vehicle -> vehicle.frames().flush());
  }

  private void switchTo(Lineup lineup) {
    release = lineup.release();
    vehicles.forEach(vehicle -> vehicle.frames().switchTo(release));
    cohorts.clear();
    vehicles.stream()
        .collect(
            Collectors.groupingBy(
                vehicle -> lineup.serving(vehicle.id()), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (serving, members) ->
                cohorts.add(new Cohort(members, Governors.guarded(plant, serving.model()))));
  }

  private void step(Cohort cohort) {
    samples.setSize(cohort.vehicles.size());
    for (int i = 0; i < samples.size(); i++) {
      cohort.vehicles.get(i).plant().observe(samples, i);
    }
    cohort.governor.decide(samples, decisions);
    for (int i = 0; i < samples.size(); i++) {
      SimulatedVehicle vehicle = cohort.vehicles.get(i);
      double commandA = decisions.command()[i];
      samples.copyState(i, state);
      vehicle
          .frames()
          .add(
              vehicle.plant().timeS(), state, samples.previous()[i], samples.demand()[i], commandA);
      vehicle.plant().apply(commandA);
    }
  }
}

package io.fleetgov.producers.internal.fleet;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.supervision.Supervision;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Vehicles that each run a governor and a supervisor on board. Those of one model step as one
 * batch.
 */
public final class SimulatedFleet {
  private record Cohort(
      List<SimulatedVehicle> vehicles, List<Supervision> supervisors, Governor governor) {}

  private final StateEstimation estimation;
  private final Budget budget;
  private final ModelSource models;
  private final List<SimulatedVehicle> vehicles;
  private final SampleBatch samples;
  private final DecisionBatch decisions;
  private final Excursions excursions;

  /** By vehicle id. A supervisor and its estimator outlast a change of model. */
  private final Map<String, Supervision> supervisors = new HashMap<>();

  private final List<Cohort> cohorts = new ArrayList<>();
  private @Nullable Lineup lineup;

  /**
   * A vehicle for each scenario.
   *
   * @param driveId begins every trip's id; with one used before, the samples count as resent
   * @param models is asked before every step
   */
  public SimulatedFleet(
      StateEstimation estimation,
      Budget budget,
      List<Scenario> scenarios,
      String driveId,
      int frameSamples,
      ModelSource models,
      Consumer<TelemetryFrame> sink) {
    this.estimation = estimation;
    this.budget = budget;
    this.models = models;
    PlantSpec governed = estimation.governed().spec();
    vehicles = SimulatedVehicle.fleet(estimation.plant(), scenarios, driveId, frameSamples, sink);
    vehicles.forEach(vehicle -> supervisors.put(vehicle.id(), new Supervision(estimation)));
    samples = new SampleBatch(governed, vehicles.size());
    decisions = new DecisionBatch(governed, vehicles.size());
    excursions = new Excursions(governed);
  }

  public Excursions excursions() {
    return excursions;
  }

  /** The id of a vehicle, counted from 0. */
  public static String vehicleId(int index) {
    return Text.format("sim-%04d", index + 1);
  }

  /** Decides and drives one sample of every vehicle. */
  public void step() {
    Lineup latest = models.lineup();
    if (!latest.equals(lineup)) {
      switchTo(latest);
    }
    cohorts.forEach(this::step);
  }

  /** Sends the frames in progress, so that no sample is left behind. */
  public void flush() {
    vehicles.forEach(vehicle -> vehicle.frames().flush());
  }

  private void switchTo(Lineup latest) {
    lineup = latest;
    vehicles.forEach(vehicle -> vehicle.frames().switchTo(latest.release()));
    cohorts.clear();
    vehicles.stream()
        .collect(
            Collectors.groupingBy(
                vehicle -> latest.serving(vehicle.id()), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (serving, members) ->
                cohorts.add(
                    new Cohort(
                        members,
                        members.stream().map(member -> supervisors.get(member.id())).toList(),
                        estimation.newGovernor(budget::newGovernor, serving.model()))));
  }

  private void step(Cohort cohort) {
    samples.setSize(cohort.vehicles.size());
    for (int i = 0; i < samples.size(); i++) {
      cohort.vehicles.get(i).plant().observe(cohort.supervisors.get(i), samples, i);
    }
    cohort.governor.decide(samples, decisions);
    for (int i = 0; i < samples.size(); i++) {
      SimulatedVehicle vehicle = cohort.vehicles.get(i);
      double commandA = cohort.supervisors.get(i).command(samples, decisions, i);
      vehicle.report(commandA);
      excursions.add(vehicle.plant(), commandA);
      vehicle.plant().apply(commandA);
    }
  }
}

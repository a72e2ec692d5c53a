package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Health;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.supervision.Supervision;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One plant under one governor, a sample at a time. After {@link #advance()}, the accessors
 * describe the sample just decided, with the state that the decision saw.
 */
public final class ClosedLoop {
  private final PlantSpec spec;
  private final Governor governor;
  private final SimulatedPlant plant;
  private final Observer observer;
  private final @Nullable Supervision supervision;
  private final Sensors sensors;
  private final double[] measured;
  private final double[] trueState;
  private final SampleBatch sample;
  private final DecisionBatch decision;
  private final Excursions excursions;
  private long samplesLeft;
  private double timeS;
  private double asked;
  private double demand;
  private double command;

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile) {
    this(plant, governor, profile, profile.durationS());
  }

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile, double durationS) {
    this(StateEstimation.direct(plant), governor, Scenario.ideal(profile), durationS);
  }

  /** The governor must be one of this feedback's. */
  public ClosedLoop(
      StateEstimation estimation, Governor governor, Scenario scenario, double durationS) {
    this(estimation, governor, null, scenario, durationS);
  }

  /** The same as a vehicle drives it, with a supervisor that answers for the command. */
  public static ClosedLoop supervised(
      StateEstimation estimation, Governor governor, Scenario scenario, double durationS) {
    return new ClosedLoop(estimation, governor, new Supervision(estimation), scenario, durationS);
  }

  private ClosedLoop(
      StateEstimation estimation,
      Governor governor,
      @Nullable Supervision supervision,
      Scenario scenario,
      double durationS) {
    this.supervision = supervision;
    spec = estimation.plant().spec();
    this.governor = governor;
    plant = new SimulatedPlant(estimation.plant(), estimation.sensors(), scenario);
    observer = supervision == null ? estimation.newObserver() : supervision;
    sensors = estimation.sensors();
    measured = new double[sensors.size()];
    trueState = new double[spec.stateCount()];
    sample = new SampleBatch(estimation.governed().spec(), 1);
    decision = new DecisionBatch(spec, 1);
    excursions = new Excursions(spec);
    samplesLeft = SimulatedPlant.samplesIn(durationS, spec);
  }

  /** Decides and applies the next sample, or returns false at the end. */
  public boolean advance() {
    if (samplesLeft == 0) {
      return false;
    }
    samplesLeft--;
    timeS = plant.timeS();
    asked = plant.asked();
    demand = spec.window().clamp(plant.demand());
    System.arraycopy(plant.measured(), 0, measured, 0, measured.length);
    System.arraycopy(plant.state(), 0, trueState, 0, trueState.length);
    plant.observe(observer, sample, 0);
    governor.decide(sample, decision);
    command =
        supervision == null ? decision.command()[0] : supervision.command(sample, decision, 0);
    for (int i = 0; i < measured.length; i++) {
      if (!sensors.get(i).isState()) {
        measured[i] += plant.shiftUnder(command, i);
      }
    }
    excursions.add(plant, command());
    plant.apply(command());
    return true;
  }

  public double timeS() {
    return timeS;
  }

  /** A batch of one. */
  public SampleBatch sample() {
    return sample;
  }

  /** A batch of one. */
  public DecisionBatch decision() {
    return decision;
  }

  public Sensors sensors() {
    return sensors;
  }

  /** What a sensor read, before any estimator. As in a log, that is under the new command. */
  public double measured(int sensor) {
    return measured[sensor];
  }

  /** It is the loop's own array. */
  public double[] trueState() {
    return trueState;
  }

  /** The part of the demand that lies outside the window: positive above it, negative below. */
  public double unservedDemand() {
    return asked - demand;
  }

  public double command() {
    return command;
  }

  /** Empty with no supervisor. */
  public Optional<Health> health() {
    return Optional.ofNullable(supervision).map(Supervision::health);
  }

  /** The demand that the governor aimed at, within the window. */
  public double clampedDemand() {
    return demand;
  }

  /** The simulated plant's true value. */
  public double constraint(int index) {
    return excursions.latest(index);
  }

  public boolean violates(int index) {
    return spec.constraints().get(index).isViolatedBy(constraint(index));
  }

  /** Of the samples so far. */
  public Excursions excursions() {
    return excursions;
  }
}

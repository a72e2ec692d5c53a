package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.core.internal.robust.Observer;

/**
 * One plant under one governor, a sample at a time. After {@link #advance()}, the accessors
 * describe the sample just decided, with the state that the decision saw.
 */
public final class ClosedLoop {
  private final PlantSpec spec;
  private final Governor governor;
  private final SimulatedPlant plant;
  private final Observer observer;
  private final double[] measured;
  private final SampleBatch sample;
  private final DecisionBatch decision;
  private final Excursions excursions;
  private long samplesLeft;
  private double timeS;
  private double asked;

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile) {
    this(plant, governor, profile, profile.durationS());
  }

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile, double durationS) {
    this(Feedback.direct(plant), governor, Scenario.ideal(profile), durationS);
  }

  /** The governor must be one of this feedback's. */
  public ClosedLoop(Feedback feedback, Governor governor, Scenario scenario, double durationS) {
    spec = feedback.plant().spec();
    this.governor = governor;
    plant = new SimulatedPlant(feedback.plant(), scenario);
    observer = feedback.newObserver();
    measured = new double[spec.stateCount()];
    sample = new SampleBatch(feedback.governed().spec(), 1);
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
    System.arraycopy(plant.measured(), 0, measured, 0, measured.length);
    plant.observe(observer, sample, 0);
    governor.decide(sample, decision);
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

  /** What a sensor read, before any estimator. */
  public double measured(int variable) {
    return measured[variable];
  }

  public boolean wasDemandClamped() {
    return asked != clampedDemand();
  }

  public double command() {
    return decision.command()[0];
  }

  /** The demand that the governor aimed at, within the window. */
  public double clampedDemand() {
    return spec.window().clamp(sample.demand()[0]);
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

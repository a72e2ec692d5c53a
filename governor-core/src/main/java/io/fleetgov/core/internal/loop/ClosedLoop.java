package io.fleetgov.core.internal.loop;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;

/**
 * One plant under one governor, a sample at a time. After {@link #advance()}, the accessors
 * describe the sample just decided, with the state that the decision saw.
 */
public final class ClosedLoop {
  private final PlantSpec spec;
  private final Governor governor;
  private final SimulatedPlant plant;
  private final SampleBatch sample;
  private final DecisionBatch decision;
  private final double[] constraints;
  private long samplesLeft;
  private double timeS;

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile) {
    this(plant, governor, profile, profile.durationS());
  }

  public ClosedLoop(Plant plant, Governor governor, DemandProfile profile, double durationS) {
    spec = plant.spec();
    this.governor = governor;
    this.plant = new SimulatedPlant(plant, profile);
    sample = new SampleBatch(spec, 1);
    decision = new DecisionBatch(spec, 1);
    constraints = new double[spec.constraintCount()];
    samplesLeft = SimulatedPlant.samplesIn(durationS, spec);
  }

  /** Decides and applies the next sample, or returns false at the end. */
  public boolean advance() {
    if (samplesLeft == 0) {
      return false;
    }
    samplesLeft--;
    timeS = plant.timeS();
    plant.observe(sample, 0);
    governor.decide(sample, decision);
    plant.constraints(command(), constraints);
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

  public double command() {
    return decision.command()[0];
  }

  /** The demand that the governor aimed at, within the window. */
  public double clampedDemand() {
    return spec.window().clamp(sample.demand()[0]);
  }

  public double constraint(int index) {
    return constraints[index];
  }

  public boolean violates(int index) {
    return spec.constraints().get(index).isViolatedBy(constraints[index]);
  }

  public boolean violatesAny() {
    return spec.isViolatedBy(this::constraint);
  }
}

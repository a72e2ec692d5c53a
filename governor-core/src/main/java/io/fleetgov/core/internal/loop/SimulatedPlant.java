package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.textbook.RungeKutta;

/** A plant in motion under a governor's commands, from equilibrium at its first demand. */
public final class SimulatedPlant {
  private final PlantSpec spec;
  private final DemandProfile profile;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final double[] state;
  private double previous;
  private long sample;

  public SimulatedPlant(Plant plant, DemandProfile profile) {
    spec = plant.spec();
    this.profile = profile;
    dynamics = plant.newDynamics();
    integrator = new RungeKutta(spec, dynamics);
    previous = spec.window().clamp(profile.demandAt(0));
    state = plant.equilibrium(previous);
  }

  /** The number of samples in a duration. */
  public static long samplesIn(double durationS, PlantSpec spec) {
    return Math.max(1, Math.round(durationS / spec.stepS()));
  }

  public double timeS() {
    // Dividing by the rate gives 0.35, where multiplying by the step gives 0.35000000000000003.
    return sample / (1 / spec.stepS());
  }

  /** Puts the present sample into a batch, with the demand as asked, not clamped. */
  public void observe(SampleBatch samples, int index) {
    samples.set(index, state, previous, profile.demandAt(timeS()));
  }

  /** Writes the constraints' values at the present state under a command. */
  public void constraints(double command, double[] values) {
    dynamics.constraints(state, command, values);
  }

  /** Holds a command until the next sample. */
  public void apply(double command) {
    integrator.step(state, command);
    previous = command;
    sample++;
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.List;
import java.util.SplittableRandom;

/** A plant under a governor's commands, from rest at its first demand. */
public final class SimulatedPlant {
  private final PlantSpec spec;
  private final Scenario scenario;
  private final Motion motion;
  private final Sensor.Gauge[] gauges;
  private final double[] sensorNoise;
  private final double[] state;
  private final SplittableRandom noise;
  private final double[] measured;
  private double asked;
  private double previous;
  private long sample;

  public SimulatedPlant(Plant plant, Scenario scenario) {
    this(plant, Sensors.ofState(plant), scenario);
  }

  /** The sensors' noise is their own, unless the scenario has another plant for the truth. */
  public SimulatedPlant(Plant plant, Sensors sensors, Scenario scenario) {
    spec = plant.spec();
    this.scenario = scenario;
    asked = scenario.profile().demandAt(0);
    previous = restingNear(spec.window().clamp(demand()), plant);
    Simulator simulator = scenario.simulator();
    motion =
        simulator == null ? new ExactMotion(plant, previous) : simulator.start(plant, previous);
    Long seed = scenario.noiseSeed();
    Plant truth = simulator == null ? plant : simulator.truth(plant);
    List<Sensor> real =
        (truth.equals(plant) ? sensors : Sensors.named(truth, sensors.names())).list();
    gauges = real.stream().map(Sensor::newGauge).toArray(Sensor.Gauge[]::new);
    sensorNoise = seed == null ? new double[0] : real.stream().mapToDouble(Sensor::noise).toArray();
    // Split, so that a profile from the same seed draws other numbers.
    noise = new SplittableRandom(seed == null ? 0 : seed).split();
    state = new double[spec.stateCount()];
    measured = new double[sensors.size()];
    measure();
  }

  /** No governor could leave a start that breaks a constraint. */
  public static double restingNear(double demand, Plant plant) {
    return new Predictor(plant).keepsSteadyMargin(demand)
        ? demand
        : SteadyRange.of(plant).map(range -> range.clamp(demand)).orElse(demand);
  }

  /** The number of samples in a duration. */
  public static long samplesIn(double durationS, PlantSpec spec) {
    return Math.max(1, Math.round(durationS / spec.stepS()));
  }

  public double timeS() {
    // Dividing by the rate gives 0.35, where multiplying by the step gives 0.35000000000000003.
    return sample / (1 / spec.stepS());
  }

  /** What the sensors read now. The array is overwritten at the next sample. */
  public double[] measured() {
    return measured;
  }

  /** The same for the true state, in the governor's terms. */
  double[] state() {
    return state;
  }

  public double previous() {
    return previous;
  }

  /** As the profile has it. */
  public double asked() {
    return asked;
  }

  /** Within the scenario's window, if it has one. The governor clamps it to the plant's. */
  public double demand() {
    Interval window = scenario.window();
    return window == null ? asked : window.clamp(asked);
  }

  /** Puts the present sample into a batch. */
  public void observe(Observer observer, SampleBatch samples, int index) {
    observer.observe(timeS(), measured, previous, demand(), samples, index);
  }

  /** Writes the constraints' true values at the present state under a command. */
  public void constraints(double command, double[] values) {
    motion.constraints(command, values);
  }

  /** How far a reading moves at once if the command changes from the previous one. */
  double shiftUnder(double command, int sensor) {
    return gauges[sensor].read(state, command, null) - gauges[sensor].read(state, previous, null);
  }

  /** Holds a command until the next sample. */
  public void apply(double command) {
    motion.hold(command);
    previous = command;
    sample++;
    asked = scenario.profile().demandAt(timeS());
    measure();
  }

  private void measure() {
    motion.copyState(state);
    for (int i = 0; i < gauges.length; i++) {
      measured[i] = gauges[i].read(state, previous, null);
    }
    for (int i = 0; i < sensorNoise.length; i++) {
      measured[i] += sensorNoise[i] * noise.nextGaussian();
    }
  }
}

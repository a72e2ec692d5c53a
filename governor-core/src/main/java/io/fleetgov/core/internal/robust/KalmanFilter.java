package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.textbook.RungeKutta;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of an {@link Estimator}: an extended Kalman filter on a {@link RobustPlant}'s
 * state and bias. {@link Covariance} has the formulas. It never allocates.
 */
final class KalmanFilter {
  /** Of its envelope: the deviation with which a state starts that has no sensor. */
  private static final double UNMEASURED_SHARE = 0.01;

  /** A state of the robust plant, whose margins stay 0. */
  final double[] estimate;

  final Covariance covariance;
  final Dynamics dynamics;
  final RungeKutta integrator;

  private final PlantSpec spec;
  private final Sensors sensors;
  private final Sensor.Gauge[] gauges;
  private final double maxBias;
  private final int ownStates;
  private final double[] processNoise;
  private final double[] startingNoise;
  private final double[][] jacobian;
  private final double[] direction;
  private final double[] alongCommand;
  private final double[] alongBoth;
  private final double[] gradient;
  private final double[] commandSlopes;
  private final double[][] constraintGradients;

  /** For each state with no sensor, an error that the covariance does not know of; else null. */
  private final Sensor.@Nullable Gauge[] hiddenErrors;

  KalmanFilter(Plant plant, Sensors sensors) {
    this.sensors = sensors;
    Plant robust = new RobustPlant(plant);
    Uncertainty uncertainty = RobustPlant.uncertaintyOf(plant);
    spec = plant.spec();
    maxBias = uncertainty.maxBias();
    dynamics = robust.newDynamics();
    integrator = new RungeKutta(robust.spec(), dynamics);
    gauges = sensors.list().stream().map(Sensor::newGauge).toArray(Sensor.Gauge[]::new);
    ownStates = spec.stateCount();
    processNoise = new double[ownStates + 1];
    startingNoise = new double[ownStates + 1];
    PlantTraits traits = PlantTraits.of(plant);
    hiddenErrors = new Sensor.Gauge[ownStates];
    for (int i = 0; i < ownStates; i++) {
      processNoise[i] = Math.max(uncertainty.processNoise().get(i), traits.unmeasuredDrift(i));
      startingNoise[i] = UNMEASURED_SHARE * spec.states().get(i).envelope().width();
      hiddenErrors[i] = traits.newUnmeasuredError(i).orElse(null);
    }
    for (Sensor sensor : sensors.list()) {
      if (sensor.isState()) {
        processNoise[sensor.state()] = uncertainty.processNoise().get(sensor.state());
        startingNoise[sensor.state()] = sensor.noise();
        hiddenErrors[sensor.state()] = null;
      }
    }
    processNoise[ownStates] = uncertainty.biasNoise();
    startingNoise[ownStates] = maxBias / 3;
    covariance = new Covariance(ownStates + 1);
    jacobian = new double[ownStates + 1][ownStates + 1];
    int size = robust.spec().stateCount();
    estimate = new double[size];
    direction = new double[size];
    alongCommand = new double[size];
    alongBoth = new double[size];
    gradient = new double[ownStates];
    commandSlopes = new double[spec.constraintCount()];
    constraintGradients = new double[spec.constraintCount()][ownStates];
  }

  double bias() {
    return estimate[ownStates];
  }

  /** Writes each constraint's standard deviation, linearised at a state. */
  void deviations(double[] state, double command, double[] deviations) {
    // A slope is dy/dx S + dy/dv, so its change with S gives dy/dx.
    dynamics.constraintSlopes(state, direction, command, commandSlopes);
    for (int variable = 0; variable < ownStates; variable++) {
      direction[variable] = 1;
      dynamics.constraintSlopes(state, direction, command, deviations);
      direction[variable] = 0;
      for (int i = 0; i < deviations.length; i++) {
        constraintGradients[i][variable] = deviations[i] - commandSlopes[i];
      }
    }
    for (int i = 0; i < deviations.length; i++) {
      deviations[i] = deviationAlong(constraintGradients[i]);
    }
  }

  /** {@code sqrt(g' P g + sum of (g_i hidden_i)^2)}. */
  private double deviationAlong(double[] g) {
    double variance = covariance.varianceAlong(g);
    for (int i = 0; i < ownStates; i++) {
      Sensor.Gauge hidden = hiddenErrors[i];
      if (hidden != null && g[i] != 0) {
        double error = g[i] * hidden.read(estimate, 0, null);
        variance += error * error;
      }
    }
    return Math.sqrt(variance);
  }

  /** Forgets what the past has shown, and believes the readings of states. */
  void takeAsMeasured(double[] readings) {
    sensors.overwrite(estimate, readings);
    covariance.reset(startingNoise);
  }

  /** Moves on by at most the plant's step. */
  void predict(double command, double byS) {
    differentiate(command);
    covariance.propagate(jacobian, byS, processNoise, byS / spec.stepS());
    integrator.step(estimate, command, byS);
  }

  /** Allows for an error in the command over the last prediction, given times its duration. */
  void doubtCommand(double deviationTimesS) {
    for (int i = 0; i <= ownStates; i++) {
      alongBoth[i] = alongCommand[i] * deviationTimesS;
    }
    covariance.widen(alongBoth);
  }

  /** The states come first, so that a signal's equation is linearised at the best point. */
  void correct(double[] readings, double command) {
    for (int i = 0; i < readings.length; i++) {
      Sensor sensor = sensors.get(i);
      if (sensor.isState()) {
        covariance.correct(estimate, sensor.state(), readings[i], sensor.noise());
      }
    }
    correctBySignals(readings, command);
  }

  void correctBySignals(double[] readings, double command) {
    for (int i = 0; i < readings.length; i++) {
      Sensor.Signal signal = sensors.get(i).signal();
      if (signal != null) {
        double innovation = readings[i] - gauges[i].read(estimate, command, gradient);
        covariance.correct(
            estimate,
            gradient,
            innovation,
            Math.hypot(sensors.get(i).noise(), signal.modelError()));
      }
    }
    estimate[ownStates] = Math.max(-maxBias, Math.min(maxBias, bias()));
  }

  /** How far a reading is from what a state would give. */
  double surprise(int sensor, double reading, double[] state, double command) {
    return Math.abs(reading - gauges[sensor].read(state, command, gradient));
  }

  /**
   * What one step of the equations gets wrong in a reading. For a signal it must follow that
   * sensor's {@link #surprise}.
   */
  double stepError(int sensor) {
    Sensor.Signal signal = sensors.get(sensor).signal();
    if (signal == null) {
      return processNoise[sensors.get(sensor).state()];
    }
    double error = signal.modelError();
    for (int i = 0; i < ownStates; i++) {
      error += Math.abs(gradient[i]) * processNoise[i];
    }
    return error;
  }

  /** A sensitivity's rate is {@code A S + df/dv}, so its change with {@code S} gives {@code A}. */
  private void differentiate(double command) {
    dynamics.sensitivityRates(estimate, direction, command, alongCommand);
    for (int column = 0; column <= ownStates; column++) {
      direction[column] = 1;
      dynamics.sensitivityRates(estimate, direction, command, alongBoth);
      direction[column] = 0;
      for (int row = 0; row <= ownStates; row++) {
        jacobian[row][column] = alongBoth[row] - alongCommand[row];
      }
    }
  }

  Constants describe() {
    return new Constants()
        .with("process_noise", processNoise)
        .with("starting_noise", startingNoise)
        .with("max_bias_pa_s", maxBias);
  }
}

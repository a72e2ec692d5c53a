package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Arrays;
import java.util.List;

/**
 * An extended Kalman filter on one vehicle's state and a bias on one of its rates. The paper has no
 * filter; {@link RobustPlant} has the model, and {@link Covariance} the formulas. It passes a
 * sample outside the envelope on as measured, and leaves it out; a lone spike too. It predicts
 * across one sample that is missing or left out, and starts anew after any other gap in time.
 *
 * <p>It also keeps a prediction running with no measurements, begun from the estimate every few
 * samples. How far the constraints then move from it is the <em>prediction error</em>.
 */
public final class Estimator implements Observer {
  /** About as far ahead as the rows lie that bind. */
  private static final int LEAD_STEPS = 10;

  /** Until then, errors tell of the start and not of the plant. */
  private static final int SETTLING_STEPS = 50;

  /** In deviations of sensor and model together. The disturbed nine-state plant stays under 5. */
  private static final double PLAUSIBLE_DEVIATIONS = 20;

  /**
   * All that it carries from one sample to the next.
   *
   * @param samples how many it has taken since it last started; 0 if it has to start
   * @param estimate the state, then the bias
   * @param covariance theirs, row by row
   * @param predicted the running prediction of the same
   */
  public record Memory(
      double timeS,
      long samples,
      List<Double> estimate,
      List<Double> covariance,
      List<Double> predicted) {
    public static final Memory BLANK = new Memory(0, 0, List.of(), List.of(), List.of());
  }

  private final PlantSpec spec;
  private final Uncertainty uncertainty;
  private final Dynamics dynamics;
  private final RungeKutta integrator;
  private final int ownStates;
  private final double[] processNoise;
  private final double[] startingNoise;
  private final Covariance covariance;

  // States of the robust plant, whose margins stay 0.
  private final double[] estimate;
  private final double[] predicted;
  private final double[] asMeasured;
  private final double[] expected;

  private final double[] errors;
  private final double[] predictedValues;
  private final double[][] jacobian;
  private final double[] direction;
  private final double[] alongCommand;
  private final double[] alongBoth;
  private double lastTimeS;
  private long samples;
  private boolean leftOut;
  private int implausible = NONE;

  public Estimator(Plant plant) {
    Plant robust = new RobustPlant(plant);
    spec = plant.spec();
    uncertainty = RobustPlant.uncertaintyOf(plant);
    dynamics = robust.newDynamics();
    integrator = new RungeKutta(robust.spec(), dynamics);
    ownStates = spec.stateCount();
    processNoise = new double[ownStates + 1];
    startingNoise = new double[ownStates + 1];
    Arrays.setAll(
        processNoise,
        i -> i < ownStates ? uncertainty.processNoise().get(i) : uncertainty.biasNoise());
    Arrays.setAll(
        startingNoise,
        i -> i < ownStates ? uncertainty.sensorNoise().get(i) : uncertainty.maxBias() / 3);
    covariance = new Covariance(ownStates + 1);
    jacobian = new double[ownStates + 1][ownStates + 1];
    int size = robust.spec().stateCount();
    estimate = new double[size];
    predicted = new double[size];
    asMeasured = new double[size];
    expected = new double[size];
    direction = new double[size];
    alongCommand = new double[size];
    alongBoth = new double[size];
    errors = new double[spec.constraintCount()];
    predictedValues = new double[spec.constraintCount()];
  }

  @Override
  public void observe(
      double timeS,
      double[] measured,
      double previous,
      double demand,
      SampleBatch batch,
      int index) {
    update(timeS, measured, previous);
    batch.set(index, leftOut ? asMeasured : estimate, previous, demand);
  }

  /** Takes the next sample, with the command that was held since the last. */
  public void update(double timeS, double[] measured, double previous) {
    boolean usable = Double.isFinite(timeS) && isInsideEnvelope(measured, previous);
    long steps = usable && samples > 0 ? Math.round((timeS - lastTimeS) / spec.stepS()) : 0;
    boolean follows = steps == 1 || steps == 2;
    implausible = follows ? findImplausible(measured, previous, steps) : NONE;
    // Never two in a row, or the estimate could not follow a plant that has really changed.
    leftOut = !usable || (implausible != NONE && steps == 1);
    if (leftOut) {
      System.arraycopy(measured, 0, asMeasured, 0, ownStates);
      Arrays.fill(errors, Double.NaN);
      return;
    }
    lastTimeS = timeS;
    if (follows) {
      for (int step = 0; step < steps; step++) {
        propagate(previous);
      }
      if (implausible == NONE) {
        correct(measured);
      } else {
        // Filtering it in would spoil the bias for seconds, if it is only another spike.
        takeAsMeasured(measured);
      }
    }
    if (!follows || !isInsideEnvelope(estimate, previous) || Double.isNaN(bias())) {
      start(measured);
    }
    samples++;
    compareWithPrediction(previous);
  }

  @Override
  public int implausibleState() {
    return implausible;
  }

  /** {@code sqrt(g' P g)}. */
  @Override
  public double deviationAlong(double[] gradient) {
    double variance = 0;
    for (int i = 0; i < ownStates; i++) {
      for (int j = 0; j < ownStates; j++) {
        variance += gradient[i] * covariance.p[i][j] * gradient[j];
      }
    }
    return Math.sqrt(Math.max(0, variance));
  }

  /** Whether the last sample was taken as measured, with nothing before it to go on. */
  public boolean hasJustStarted() {
    return leftOut || samples <= 1;
  }

  public double bias() {
    return estimate[ownStates];
  }

  /** The constraint's value at the estimate, less that at the prediction. NaN while it settles. */
  public double predictionError(int constraint) {
    return errors[constraint];
  }

  public Memory memory() {
    return new Memory(
        lastTimeS,
        samples,
        Arrays.stream(estimate, 0, ownStates + 1).boxed().toList(),
        Arrays.stream(covariance.p).flatMapToDouble(Arrays::stream).boxed().toList(),
        Arrays.stream(predicted, 0, ownStates + 1).boxed().toList());
  }

  /** Goes on from a memory. With one of another shape, such as an empty one, it starts anew. */
  public void restore(Memory memory) {
    int size = ownStates + 1;
    boolean fits =
        memory.estimate.size() == size
            && memory.predicted.size() == size
            && memory.covariance.size() == size * size;
    lastTimeS = memory.timeS;
    samples = fits ? memory.samples : 0;
    for (int i = 0; fits && i < size; i++) {
      estimate[i] = memory.estimate.get(i);
      predicted[i] = memory.predicted.get(i);
      for (int j = 0; j < size; j++) {
        covariance.p[i][j] = memory.covariance.get(i * size + j);
      }
    }
  }

  private int findImplausible(double[] measured, double command, long steps) {
    System.arraycopy(estimate, 0, expected, 0, estimate.length);
    for (int step = 0; step < steps; step++) {
      integrator.step(expected, command);
    }
    for (int i = 0; i < ownStates; i++) {
      // A state with no sensor noise is known, whatever the equations say.
      double sensorNoise = startingNoise[i];
      if (sensorNoise > 0
          && Math.abs(measured[i] - expected[i])
              > PLAUSIBLE_DEVIATIONS * (sensorNoise + processNoise[i])) {
        return i;
      }
    }
    return NONE;
  }

  private void start(double[] measured) {
    takeAsMeasured(measured);
    estimate[ownStates] = 0;
    samples = 0;
  }

  private void takeAsMeasured(double[] measured) {
    System.arraycopy(measured, 0, estimate, 0, ownStates);
    covariance.reset(startingNoise);
  }

  private void propagate(double command) {
    differentiate(command);
    covariance.propagate(jacobian, spec.stepS(), processNoise);
    integrator.step(estimate, command);
    integrator.step(predicted, command);
  }

  private void correct(double[] measured) {
    for (int i = 0; i < ownStates; i++) {
      covariance.correct(estimate, i, measured[i], uncertainty.sensorNoise().get(i));
    }
    estimate[ownStates] = Math.max(-uncertainty.maxBias(), Math.min(uncertainty.maxBias(), bias()));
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

  private void compareWithPrediction(double command) {
    if (samples > SETTLING_STEPS) {
      dynamics.constraints(predicted, command, predictedValues);
      dynamics.constraints(estimate, command, errors);
      for (int i = 0; i < errors.length; i++) {
        errors[i] -= predictedValues[i];
      }
    } else {
      Arrays.fill(errors, Double.NaN);
    }
    if (hasJustStarted() || samples % LEAD_STEPS == 0) {
      System.arraycopy(estimate, 0, predicted, 0, estimate.length);
    }
  }

  private boolean isInsideEnvelope(double[] state, double previous) {
    boolean inside = spec.commandEnvelope().contains(previous);
    for (int i = 0; i < ownStates; i++) {
      inside &= spec.states().get(i).envelope().contains(state[i]);
    }
    return inside;
  }
}

package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates one vehicle's state, and a bias on one of its rates, from whichever {@link Sensors} it
 * has. The paper has no estimator. This class has the rules for bad samples and for gaps, and
 * {@link KalmanFilter} the arithmetic.
 *
 * <p>It leaves out a sample that is outside the envelope, and a lone spike. In telemetry it
 * predicts across one sample that is missing or left out. With other sensors a new start costs
 * more, and a log may be slow, so it predicts across {@value #MAX_GAP_STEPS}. After any other gap
 * it starts anew.
 *
 * <p>It also keeps a prediction running with no measurements, begun from the estimate every few
 * samples. How far the constraints then move from it is the <em>prediction error</em>.
 */
public final class Estimator implements Observer {
  /** In the plant's steps. */
  public static final int MAX_GAP_STEPS = 50;

  /** About as far ahead as the rows lie that bind. */
  private static final int LEAD_STEPS = 10;

  /** Until then, errors tell of the start and not of the plant. */
  private static final int SETTLING_STEPS = 50;

  /** In deviations of sensor and model together. The disturbed nine-state plant stays under 5. */
  private static final double PLAUSIBLE_DEVIATIONS = 20;

  /** In a row. Telemetry has one, which is all that it predicts across. */
  private static final int MAX_SPIKES = 3;

  /** At a start, the first readings are taken so many times, to find the states with no sensor. */
  private static final int RESTING_STEPS = 30;

  /** A command that crosses the window at an unknown time makes a step's error so much larger. */
  private static final double UNSEEN_STEPS = 20;

  /** The deviation of a command that moves by 1 at some time within an interlude. */
  private static final double UNSEEN_DEVIATION = 0.3;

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
  private final Sensors sensors;
  private final KalmanFilter filter;
  private final Interlude interlude;
  private final int ownStates;

  /** For each sensor, the larger of its own noise and that which the plant states. */
  private final double[] believedNoise;

  /** A start takes from these what has no sensor. Null if every state has one. */
  private final @Nullable RestingStates resting;

  // States of the robust plant.
  private final double[] estimate;
  private final double[] predicted;
  private final double[] unfiltered;
  private final double[] expected;

  private final double[] surprises;
  private final double[] errors;
  private final double[] predictedValues;
  private double lastTimeS;
  private double lastPrevious;
  private double lastApplied;
  private long samples;
  private int stepsPredicted;
  private int spikes;
  private boolean leftOut;
  private int implausible = NONE;

  /** For telemetry, which has the whole state. */
  public Estimator(Plant plant) {
    this(plant, Sensors.ofState(plant));
  }

  public Estimator(Plant plant, Sensors sensors) {
    this.sensors = sensors;
    spec = plant.spec();
    filter = new KalmanFilter(plant, sensors);
    interlude = new Interlude(spec.stepS());
    ownStates = spec.stateCount();
    List<Sensor> stated = Sensors.possible(plant);
    believedNoise = new double[sensors.size()];
    for (Sensor each : stated) {
      int i = sensors.names().indexOf(each.name());
      if (i >= 0) {
        believedNoise[i] = Math.max(each.noise(), sensors.get(i).noise());
      }
    }
    boolean whole = sensors.list().stream().filter(Sensor::isState).count() == ownStates;
    resting = whole ? null : new RestingStates(plant);
    estimate = filter.estimate;
    predicted = new double[estimate.length];
    unfiltered = new double[estimate.length];
    expected = new double[estimate.length];
    surprises = new double[sensors.size()];
    errors = new double[spec.constraintCount()];
    predictedValues = new double[spec.constraintCount()];
    restAt(spec.window().min());
  }

  @Override
  public void observe(
      double timeS,
      double[] readings,
      double previous,
      double demand,
      SampleBatch batch,
      int index) {
    update(timeS, readings, previous);
    batch.set(index, state(), previous, demand);
  }

  /** Takes the next sample, which was read under the command of the step before. */
  public void update(double timeS, double[] readings, double previous) {
    update(timeS, readings, previous, Double.NaN);
  }

  /**
   * The same for a log's row, which was read under its applied command unless that is NaN or wild.
   */
  public void update(double timeS, double[] readings, double previous, double logged) {
    double applied = spec.commandEnvelope().contains(logged) ? logged : Double.NaN;
    double command = Double.isNaN(applied) ? previous : applied;
    boolean usable =
        Double.isFinite(timeS)
            && sensors.areInRange(readings)
            && spec.commandEnvelope().contains(previous);
    boolean follows = usable && samples > 0 && plan(timeS - lastTimeS, previous, applied);
    implausible = follows ? findImplausible(readings, command) : NONE;
    // Never many in a row, or the estimate could not follow a plant that has really changed.
    boolean spike =
        implausible != NONE
            && (sensors.isTelemetry() ? interlude.steps() == 1 : spikes < MAX_SPIKES);
    spikes = spike ? spikes + 1 : 0;
    leftOut = !usable || spike;
    if (leftOut) {
      System.arraycopy(
          spike && isInsideEnvelope(expected) ? expected : estimate, 0, unfiltered, 0, ownStates);
      if (sensors.isTelemetry() || !usable) {
        sensors.overwrite(unfiltered, readings);
      }
      Arrays.fill(errors, Double.NaN);
      return;
    }
    lastTimeS = timeS;
    lastPrevious = previous;
    lastApplied = applied;
    if (follows) {
      predict();
      if (implausible == NONE) {
        filter.correct(readings, command);
      } else {
        // Filtering it in would spoil the bias for seconds, if it is only another spike.
        filter.takeAsMeasured(readings);
        filter.correctBySignals(readings, command);
      }
    }
    if (!follows || !isInsideEnvelope(estimate)) {
      start(readings, previous, command);
    }
    samples++;
    compareWithPrediction(previous);
  }

  /**
   * The last sample's state, and then its bias. One that was left out has its readings, or else
   * what was expected. It is the estimator's own array, not to be changed.
   */
  public double[] state() {
    return leftOut ? unfiltered : estimate;
  }

  @Override
  public int implausibleSensor() {
    return implausible;
  }

  @Override
  public void deviations(double command, double[] deviations) {
    filter.deviations(state(), command, deviations);
  }

  @Override
  public boolean estimates() {
    return true;
  }

  @Override
  public boolean hasJustStarted() {
    return leftOut || samples <= 1;
  }

  /** How far a sensor's last reading was from what it expected, unless it has just started. */
  public double surprise(int sensor) {
    return surprises[sensor];
  }

  public double bias() {
    return filter.bias();
  }

  @Override
  public double predictionError(int constraint) {
    return errors[constraint];
  }

  /** Only that of telemetry goes on to the bit. */
  public Memory memory() {
    return new Memory(
        lastTimeS,
        samples,
        Arrays.stream(estimate, 0, ownStates + 1).boxed().toList(),
        Arrays.stream(filter.covariance.p).flatMapToDouble(Arrays::stream).boxed().toList(),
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
        filter.covariance.p[i][j] = memory.covariance.get(i * size + j);
      }
    }
  }

  /** Lays out the steps since the last sample, unless it cannot predict across them. */
  private boolean plan(double elapsedS, double previous, double applied) {
    if (sensors.isTelemetry()) {
      long steps = Math.round(elapsedS / spec.stepS());
      interlude.hold((int) steps, previous);
      return steps == 1 || steps == 2;
    } else if (!(elapsedS > 0 && elapsedS < (MAX_GAP_STEPS + 0.5) * spec.stepS())) {
      return false;
    }
    interlude.span(elapsedS, lastPrevious, lastApplied, previous, applied);
    return true;
  }

  private int findImplausible(double[] readings, double command) {
    System.arraycopy(estimate, 0, expected, 0, estimate.length);
    for (int step = 0; step < interlude.steps(); step++) {
      filter.integrator.step(expected, interlude.command(step), interlude.stepS());
    }
    double steps =
        Math.max(1, interlude.steps() - 1)
            * (1 + UNSEEN_STEPS * interlude.unseenChange() / spec.window().width());
    for (int i = 0; i < readings.length; i++) {
      surprises[i] = filter.surprise(i, readings[i], expected, command);
      // A state with no sensor noise is known, whatever the equations say.
      if (believedNoise[i] > 0
          && surprises[i]
              > PLAUSIBLE_DEVIATIONS * (believedNoise[i] + steps * filter.stepError(i))) {
        return i;
      }
    }
    return NONE;
  }

  private void predict() {
    double unseen = UNSEEN_DEVIATION * interlude.unseenChange() * Math.sqrt(interlude.steps());
    for (int step = 0; step < interlude.steps(); step++) {
      filter.predict(interlude.command(step), interlude.stepS());
      filter.integrator.step(predicted, interlude.command(step), interlude.stepS());
      if (unseen > 0) {
        filter.doubtCommand(unseen * interlude.stepS());
      }
    }
    stepsPredicted += interlude.steps();
  }

  /** With nothing before to go on, the states with no sensor are those of a plant at rest. */
  private void start(double[] readings, double previous, double command) {
    restAt(previous);
    filter.takeAsMeasured(readings);
    for (int step = 0; resting != null && step < RESTING_STEPS; step++) {
      filter.predict(previous, spec.stepS());
      filter.correct(readings, command);
    }
    filter.takeAsMeasured(readings);
    filter.correctBySignals(readings, command);
    if (!isInsideEnvelope(estimate)) {
      restAt(previous);
      filter.takeAsMeasured(readings);
    }
    samples = 0;
  }

  private void restAt(double command) {
    estimate[ownStates] = 0;
    if (resting != null) {
      resting.copyTo(estimate, command);
    }
  }

  private void compareWithPrediction(double command) {
    if (samples > SETTLING_STEPS) {
      filter.dynamics.constraints(predicted, command, predictedValues);
      filter.dynamics.constraints(estimate, command, errors);
      for (int i = 0; i < errors.length; i++) {
        errors[i] -= predictedValues[i];
      }
    } else {
      Arrays.fill(errors, Double.NaN);
    }
    // A restored estimator knows its samples, and not its steps.
    boolean due = sensors.isTelemetry() ? samples % LEAD_STEPS == 0 : stepsPredicted >= LEAD_STEPS;
    if (hasJustStarted() || due) {
      System.arraycopy(estimate, 0, predicted, 0, estimate.length);
      stepsPredicted = 0;
    }
  }

  private boolean isInsideEnvelope(double[] state) {
    boolean inside = !Double.isNaN(state[ownStates]);
    for (int i = 0; i < ownStates; i++) {
      inside &= spec.states().get(i).envelope().contains(state[i]);
    }
    return inside;
  }
}

package io.fleetgov.core.internal.supervision;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Health;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.Supervisor;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.Arrays;

/**
 * The work of a {@link Supervisor}, before and after its governor's, so that many vehicles can
 * share a batch. For each sample, call {@link #observe}, then the governor, then {@link #command}.
 */
public final class Supervision implements Observer {
  /** In horizons. A governor takes about one to cross the whole window. */
  private static final int SHUTDOWN_PATIENCE = 2;

  /** After two bad samples an estimator has started anew, perhaps from a bad measurement. */
  private static final int SETTLING_SAMPLES = 10;

  private final PlantSpec spec;
  private final PlantTraits traits;
  private final Sensors sensors;
  private final boolean robust;
  private final Ramp ramp;
  private final Observer observer;
  private final ViolationCheck check;
  private final Recovery recovery;
  private final double[] unused;
  private final double[] readings;
  private final double[] lastEstimate;

  // Of the sample in hand.
  private double previous;
  private double demand;
  private boolean stateInEnvelope;
  private int violated;
  private Health health = Health.OK;
  private String cause = "";
  private Status status = Status.STEADY;

  private double lastCommand = Double.NaN;
  private boolean lastWasTrusted;
  private int samplesToSettle;
  private long samplesHeld;
  private long samplesBelowWindow;

  public Supervision(StateEstimation estimation, Ramp ramp) {
    spec = estimation.plant().spec();
    traits = PlantTraits.of(estimation.plant());
    sensors = estimation.sensors();
    robust = estimation.robust();
    this.ramp = ramp;
    observer = estimation.newObserver();
    check = new ViolationCheck(estimation.plant());
    recovery = new Recovery(estimation);
    readings = new double[sensors.size()];
    lastEstimate = new double[spec.stateCount()];
    Arrays.setAll(lastEstimate, i -> spec.states().get(i).envelope().at(0.5));
    unused = new double[estimation.governed().spec().stateCount()];
  }

  public Supervision(StateEstimation estimation) {
    this(estimation, Ramp.defaultFor(estimation.plant().spec()));
  }

  /** Checks a sample, and puts it into a batch for the governor. */
  @Override
  public void observe(
      double timeS,
      double[] measured,
      double previous,
      double demand,
      SampleBatch samples,
      int index) {
    this.previous = previous;
    this.demand = demand;
    System.arraycopy(measured, 0, readings, 0, readings.length);
    checkInputs(timeS, measured);
    if (health == Health.OK) {
      observer.observe(timeS, measured, previous, target(), samples, index);
      samples.copyState(index, lastEstimate);
      if (observer.implausibleSensor() == NONE) {
        violated = check.violated(observer, samples, index);
        return;
      }
      report(Health.IMPLAUSIBLE, sensors.get(observer.implausibleSensor()).name());
    }
    // Governors spend nothing on a sample with no demand.
    samples.set(index, unused, previous, Double.NaN);
  }

  /** The command to apply, once the governor has decided the batch. */
  public double command(SampleBatch samples, DecisionBatch decisions, int index) {
    boolean trusted = health == Health.OK;
    samplesBelowWindow = demand < spec.window().min() ? samplesBelowWindow + 1 : 0;
    lastCommand = trusted ? governed(samples, decisions, index) : blind();
    samplesToSettle =
        robust && !trusted && !lastWasTrusted ? SETTLING_SAMPLES : Math.max(0, samplesToSettle - 1);
    lastWasTrusted = trusted;
    return lastCommand;
  }

  /** See {@link Supervisor#copyState}. */
  public void copyState(double[] state) {
    System.arraycopy(lastEstimate, 0, state, 0, lastEstimate.length);
    if (sensors.isTelemetry() || health == Health.NOT_FINITE || health == Health.OUTSIDE_ENVELOPE) {
      for (int i = 0; i < readings.length; i++) {
        // A state has no place for a wild signal, and the fleet must still hear of it.
        if (!sensors.get(i).isState() && !sensors.get(i).range().contains(readings[i])) {
          Arrays.fill(state, Double.NaN);
        }
      }
      sensors.overwrite(state, readings);
    }
  }

  public Health health() {
    return health;
  }

  public String cause() {
    return cause;
  }

  public Status status() {
    return status;
  }

  /** The demand's distance from the window, less what a shutdown has served of it. */
  public double unservedDemand() {
    if (!Double.isFinite(demand)) {
      return 0;
    }
    return demand > spec.window().max()
        ? demand - spec.window().max()
        : Math.min(0, demand - Math.min(spec.window().min(), lastCommand));
  }

  /** The first input that is not finite, or else the first that is outside the envelope. */
  private void checkInputs(double timeS, double[] measured) {
    report(Health.OK, "");
    for (int i = 0; i < measured.length; i++) {
      Sensor sensor = sensors.get(i);
      checkInput(sensor.name(), measured[i], sensor.range().contains(measured[i]));
    }
    stateInEnvelope = health == Health.OK;
    checkInput("previous_a", previous, spec.commandEnvelope().contains(previous));
    checkInput("demand_a", demand, true);
    checkInput("time_s", timeS, true);
  }

  private void checkInput(String name, double value, boolean insideEnvelope) {
    if (!Double.isFinite(value) && health != Health.NOT_FINITE) {
      report(Health.NOT_FINITE, name);
    } else if (!insideEnvelope && health == Health.OK) {
      report(Health.OUTSIDE_ENVELOPE, name);
    }
  }

  /** What the governor aims at, or NaN if it must hold. */
  private double target() {
    double inWindow = spec.window().clamp(demand);
    // The window's edge must not pull the command up against a lower demand.
    if (inWindow > previous && (demand < spec.window().min() || samplesToSettle > 0)) {
      return Double.NaN;
    }
    return samplesToSettle > 0
        ? spec.window().clamp(ramp.towards(inWindow, previous, spec))
        : inWindow;
  }

  private double governed(SampleBatch samples, DecisionBatch decisions, int index) {
    double target = target();
    double command = decisions.command()[index];
    status = decisions.status()[index];
    if (Double.isNaN(command) || Double.isNaN(target)) {
      command = previous;
      status = Status.HELD;
    } else {
      command = Math.max(Math.min(previous, target), Math.min(Math.max(previous, target), command));
    }
    samplesHeld = status == Status.HELD && !Double.isNaN(target) ? samplesHeld + 1 : 0;
    if (status == Status.HELD || status == Status.STEADY) {
      command = recovered(target, samples, index);
    }
    if (health == Health.OK && !spec.window().contains(demand)) {
      boolean below = demand < spec.window().min();
      report(below ? Health.DEMAND_BELOW_WINDOW : Health.DEMAND_ABOVE_WINDOW, "demand_a");
    }
    if (isShuttingDown()) {
      double ramped = fallen(previous);
      status = ramped < command ? Status.UNCHECKED : status;
      command = Math.min(command, ramped);
    }
    if (health != Health.OK && status == Status.STEADY) {
      status = Status.HELD;
    }
    return command;
  }

  /** For a sample that the governor has left at its previous command. */
  private double recovered(double target, SampleBatch samples, int index) {
    if (violated != ViolationCheck.NONE) {
      report(Health.VIOLATING, spec.constraints().get(violated).name());

    } else if (samplesHeld > spec.horizonSteps()) {
      int predicted = recovery.violatedByHolding(samples, index);
      if (predicted != ViolationCheck.NONE) {
        report(Health.STUCK, spec.constraints().get(predicted).name());
      }
    }
    if (health == Health.OK || Double.isNaN(target) || target == previous) {
      return previous;
    }
    double moved = ramp.towards(target, previous, spec);
    boolean relieves =
        moved < previous && violated != ViolationCheck.NONE && traits.isRelievedByFalling(violated);
    if (!relieves && !recovery.isLessenedBy(moved, samples, index)) {
      return previous;
    }
    status = Status.UNCHECKED;
    return moved;
  }

  /** From the window's edge on, or from wherever a governor that cannot reach it has stopped. */
  private boolean isShuttingDown() {
    return ramp.belowWindow()
        && demand < spec.window().min()
        && (previous <= spec.window().min()
            || samplesBelowWindow > (long) SHUTDOWN_PATIENCE * spec.horizonSteps());
  }

  /** For a sample that cannot be trusted. */
  private double blind() {
    status = Status.OUTSIDE_ENVELOPE;
    double from = likelyPrevious();
    // The last decision holds for a whole horizon, so one bad sample is no reason to leave it.
    return lastWasTrusted && from > spec.window().min() ? from : fallen(from);
  }

  /** One step of the ramp towards a lower demand. */
  private double fallen(double from) {
    double target = Math.max(demand, ramp.floor(spec));
    return Double.isFinite(demand) && target < from ? ramp.towards(target, from, spec) : from;
  }

  /**
   * A previous command of 0 is believed, whatever the last one was: the vehicle may have cut it.
   */
  private double likelyPrevious() {
    Interval envelope = spec.commandEnvelope();
    double lowest = Math.min(0, envelope.min());
    double slack = spec.window().width();
    boolean believable = previous >= lowest - slack && previous <= envelope.max() + slack;
    if (!Double.isNaN(lastCommand)) {
      boolean suspect = previous > envelope.max() || health == Health.IMPLAUSIBLE;
      return !believable ? lastCommand : suspect ? Math.min(previous, lastCommand) : previous;
    } else if (believable) {
      return previous;
    }
    // Only a state inside the envelope shows that the plant is running.
    return stateInEnvelope && Double.isFinite(demand)
        ? Math.min(spec.window().min(), Math.max(lowest, demand))
        : lowest;
  }

  private void report(Health found, String about) {
    health = found;
    cause = about;
  }
}

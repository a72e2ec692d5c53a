package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.EstimatedDrive;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.OpenLoop;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * How far a plant, driven by a log's current alone, is from that log: in what the sensors read, and
 * in the constraints as the estimator finds them.
 */
public final class Misfit {
  /** In steady margins. Further from its limit, an error in a constraint changes no verdict. */
  private static final double NEAR = 6;

  /** How far figures that rest on the plant can be trusted. */
  public enum Grade {
    /** The drives are too short, or come near no limit. */
    UNKNOWN,
    GOOD,
    POOR
  }

  private final Plant plant;
  private final PlantSpec spec;
  private final Sensors sensors;
  private final Rms[] readings;
  private final Rms[] constraints;

  /** {@code sensors} are the plant's. */
  public Misfit(Plant plant, Sensors sensors) {
    this.plant = plant;
    this.sensors = sensors;
    spec = plant.spec();
    readings = new Rms[sensors.size()];
    constraints = new Rms[spec.constraintCount()];
    Arrays.setAll(readings, any -> new Rms());
    Arrays.setAll(constraints, any -> new Rms());
  }

  /** Takes those of a drive's rows that it is then given, in order. */
  public Consumer<EstimatedDrive> follow(LoggedDrive drive) {
    Dynamics dynamics = plant.newDynamics();
    double[] resting = plant.equilibrium(spec.window().clamp(drive.previous(0)));
    OpenLoop loop = new OpenLoop(drive, dynamics, spec.stepS(), resting);
    List<Sensor.Gauge> gauges = sensors.list().stream().map(Sensor::newGauge).toList();
    double[] values = new double[constraints.length];
    return logged -> {
      int row = logged.row();
      if (!OpenLoop.hasRunIn(drive, row, spec.stepS()) || logged.isUnfiltered()) {
        return;
      }
      double[] state = loop.stateAt(row);
      for (int i = 0; i < readings.length; i++) {
        readings[i].add(
            gauges.get(i).read(state, drive.command(row), null) - drive.reading(row, i));
      }
      dynamics.constraints(state, drive.command(row), values);
      for (int i = 0; i < values.length; i++) {
        double estimated = logged.constraints()[i];
        if (!(Math.max(values[i], estimated) < -NEAR * spec.constraints().get(i).steadyMargin())) {
          constraints[i].add(values[i] - estimated);
        }
      }
    };
  }

  public void addAll(Misfit other) {
    IntStream.range(0, readings.length).forEach(i -> readings[i].addAll(other.readings[i]));
    IntStream.range(0, constraints.length)
        .forEach(i -> constraints[i].addAll(other.constraints[i]));
  }

  /** The RMS, noise included. */
  public double ofSensor(int sensor) {
    return readings[sensor].value();
  }

  /** The RMS near the limit. NaN if it never came near, and infinite if the equations diverged. */
  public double ofConstraint(int constraint) {
    Rms error = constraints[constraint];
    return error.count() > 0 && Double.isNaN(error.value())
        ? Double.POSITIVE_INFINITY
        : error.value();
  }

  /** Judges the errors by the margins that a robust governor keeps. */
  public Grade grade() {
    if (IntStream.range(0, constraints.length).allMatch(i -> constraints[i].count() == 0)) {
      return Grade.UNKNOWN;
    }
    List<Double> margins = plant.uncertainty().orElseThrow().margins();
    return IntStream.range(0, constraints.length).anyMatch(i -> ofConstraint(i) > margins.get(i))
        ? Grade.POOR
        : Grade.GOOD;
  }
}

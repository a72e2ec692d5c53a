package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.AirPathSensors;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.OpenLoop;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** The simulated readings less the logged ones, on the rows that are fitted. */
final class OutputErrors {
  /**
   * In the plant's steps. What the equations get wrong lasts about this long, so unlike noise it
   * does not average out from row to row. If it were taken to, the data would drown every prior.
   */
  private static final double INDEPENDENT_STEPS = 200;

  /** In a sensor's usual errors. Beyond it an error counts for less, as that of a spike should. */
  private static final double OUTLIER = 4;

  /** In the same: the error of a simulation that has diverged. */
  private static final double DIVERGED = 1e4;

  /** Of a sensor's range. It keeps a sensor with no noise from being all that counts. */
  private static final double LEAST_ERROR_SHARE = 1e-4;

  /** The noise is itself an estimate. */
  private static final double NOISE_ALONE = 1.25;

  /** One sensor's errors in one piece. */
  private record Run(Sensor sensor, int from, int end, double rowsAlike) {}

  private final FitData data;
  private final Interval window;
  private final int[][] rows;
  private final List<Run> runs = new ArrayList<>();
  private final int size;

  OutputErrors(FitData data, Interval window) {
    this.data = data;
    this.window = window;
    rows = new int[data.pieces.size()][];
    int at = 0;
    for (int p = 0; p < rows.length; p++) {
      FitData.Piece piece = data.pieces.get(p);
      LoggedDrive drive = piece.drive();
      rows[p] = IntStream.range(0, drive.rows()).filter(row -> data.isFitted(piece, row)).toArray();
      double rowsAlike =
          Math.max(1, INDEPENDENT_STEPS * data.stepS * drive.rows() / drive.durationS());
      for (Sensor sensor : piece.sensors().list()) {
        runs.add(new Run(sensor, at, at + rows[p].length, rowsAlike));
        at += rows[p].length;
      }
    }
    size = at;
  }

  /** In the sensors' units, and NaN where the simulation fails. Threads may call it at once. */
  double[] of(Map<String, Double> parameters) {
    AirPathParameters p = new AirPathParameters(parameters);
    AirPathConstants c = new AirPathConstants(p);
    AirPathDynamics dynamics = new AirPathDynamics(c);
    List<Sensor> signals = AirPathSensors.signals(p, c, window);
    double[] errors = new double[size];
    Arrays.fill(errors, Double.NaN);
    int at = 0;
    for (int i = 0; i < rows.length; i++) {
      FitData.Piece piece = data.pieces.get(i);
      List<Sensor.Gauge> gauges =
          piece.sensors().list().stream()
              .map(
                  own ->
                      signals.stream()
                          .filter(s -> s.name().equals(own.name()))
                          .findAny()
                          .orElse(own))
              .map(Sensor::newGauge)
              .toList();
      simulate(piece.drive(), rows[i], dynamics, gauges, errors, at);
      at += rows[i].length * gauges.size();
    }
    return errors;
  }

  private void simulate(
      LoggedDrive drive,
      int[] wanted,
      AirPathDynamics dynamics,
      List<Sensor.Gauge> gauges,
      double[] errors,
      int at) {
    double[] resting;
    try {
      resting = dynamics.equilibrium(window.clamp(drive.previous(0)));
    } catch (NoSteadyStateException e) {
      return;
    }
    OpenLoop loop = new OpenLoop(drive, dynamics, data.stepS, resting);
    for (int k = 0; k < wanted.length; k++) {
      int row = wanted[k];
      double[] state = loop.stateAt(row);
      for (int sensor = 0; sensor < gauges.size(); sensor++) {
        errors[at + sensor * wanted.length + k] =
            gauges.get(sensor).read(state, drive.command(row), null) - drive.reading(row, sensor);
      }
    }
  }

  /** For each run of errors, its sensor's RMS over all pieces. */
  double[] usualSizes(double[] errors) {
    return runs.stream().mapToDouble(run -> usualSize(run.sensor, errors)).toArray();
  }

  private double usualSize(Sensor sensor, double[] errors) {
    Rms all = new Rms();
    runs.stream()
        .filter(run -> run.sensor.name().equals(sensor.name()))
        .flatMapToDouble(run -> Arrays.stream(errors, run.from, run.end))
        .filter(error -> Math.abs(error) < sensor.range().width())
        .forEach(all::add);
    double least = LEAST_ERROR_SHARE * sensor.range().width();
    return all.value() > least ? all.value() : least;
  }

  boolean hasBothPressures() {
    return runs.stream()
        .map(run -> run.sensor.role())
        .toList()
        .containsAll(List.of("p_ca", "p_sm"));
  }

  /** Whether every sensor's errors are little more than its noise. */
  boolean areNoise(double[] usualSizes) {
    return IntStream.range(0, runs.size())
        .allMatch(r -> usualSizes[r] <= NOISE_ALONE * noiseOf(runs.get(r).sensor));
  }

  /**
   * Turns errors into residuals in place. With {@code misfit^2 = size^2 - noise^2}, each is {@code
   * c size asinh(error / (c size)) / sqrt(noise^2 + rowsAlike misfit^2)}.
   */
  double[] weigh(double[] errors, double[] usualSizes) {
    for (int r = 0; r < runs.size(); r++) {
      Run run = runs.get(r);
      double noiseShare = Math.min(1, Math.pow(noiseOf(run.sensor) / usualSizes[r], 2));
      double weight = 1 / Math.sqrt(noiseShare + run.rowsAlike * (1 - noiseShare));
      for (int i = run.from; i < run.end; i++) {
        double scaled = errors[i] / usualSizes[r];
        scaled = Math.abs(scaled) < DIVERGED ? scaled : DIVERGED;
        errors[i] = weight * OUTLIER * FastMath.asinh(scaled / OUTLIER);
      }
    }
    return errors;
  }

  private static double noiseOf(Sensor sensor) {
    return Math.max(sensor.noise(), LEAST_ERROR_SHARE * sensor.range().width());
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.fast.KernelPeaks;
import io.fleetgov.core.internal.textbook.Linearisation;
import io.fleetgov.core.internal.textbook.Predictor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Predicts what given commands would do, whatever governor made them. It belongs to one thread. */
public final class CommandAudit {
  /** The index of no constraint. */
  public static final int NONE = -1;

  /** Of the window: enough past a label to break its constraint, and seldom another. */
  private static final double BEYOND_LABEL_SHARE = 1e-3;

  private final PlantSpec spec;
  private final @Nullable KernelPeaks kernel;
  private final Predictor plain;
  private final Linearisation prediction;
  private final double[] state;

  public CommandAudit(Plant plant) {
    spec = plant.spec();
    kernel = FastGovernors.of(plant).map(FastGovernors::peaks).orElse(null);
    plain = new Predictor(plant);
    prediction = new Linearisation(spec);
    state = new double[spec.stateCount()];
  }

  /**
   * Each constraint's highest value over the whole horizon, by constraint and sample. It is NaN
   * where the command is, and infinite where the prediction diverges.
   */
  public double[][] peaks(SampleBatch samples, double[] commands) {
    double[][] peaks = unknownPeaks(samples);
    if (kernel != null) {
      kernel.overHorizon(samples, commands, peaks);
    }
    return complete(samples, commands, peaks);
  }

  /**
   * Whether a kernel finds each command within the tolerances on the short horizon. False for NaN.
   */
  public boolean[] isClearOnHead(SampleBatch samples, double[] commands) {
    double[][] peaks = unknownPeaks(samples);
    if (kernel != null) {
      kernel.overShortHorizon(samples, commands, peaks);
    }
    boolean[] clear = new boolean[commands.length];
    for (int i = 0; i < clear.length; i++) {
      int sample = i;
      clear[i] =
          !Double.isNaN(commands[i]) && !spec.isViolatedBy(constraint -> peaks[constraint][sample]);
    }
    return clear;
  }

  /**
   * For each label that falls short of its demand, the constraint that a little more would break.
   */
  public int[] binding(SampleBatch samples, double[] labels) {
    double reach = BEYOND_LABEL_SHARE * (spec.window().max() - spec.window().min());
    double[] beyond = new double[samples.size()];
    for (int i = 0; i < beyond.length; i++) {
      double shortfall = spec.window().clamp(samples.demand()[i]) - labels[i];
      // A bisection that accepts the demand may still round its last bit.
      beyond[i] =
          Math.abs(shortfall) > 1e-9 * reach
              ? labels[i] + Math.copySign(reach, shortfall)
              : Double.NaN;
    }
    double[][] peaks = unknownPeaks(samples);
    if (kernel != null) {
      kernel.overShortHorizon(samples, beyond, peaks);
    }
    complete(samples, beyond, peaks);
    int[] binding = new int[beyond.length];
    Arrays.setAll(binding, i -> Double.isNaN(beyond[i]) ? NONE : highest(peaks, i));
    return binding;
  }

  /** Constraints have units of their own, so they are compared in steady margins. */
  private int highest(double[][] peaks, int sample) {
    int highest = 0;
    for (int constraint = 1; constraint < peaks.length; constraint++) {
      if (peaks[constraint][sample] / spec.constraints().get(constraint).steadyMargin()
          > peaks[highest][sample] / spec.constraints().get(highest).steadyMargin()) {
        highest = constraint;
      }
    }
    return highest;
  }

  private double[][] unknownPeaks(SampleBatch samples) {
    double[][] peaks = new double[spec.constraintCount()][samples.size()];
    for (double[] column : peaks) {
      Arrays.fill(column, Double.NaN);
    }
    return peaks;
  }

  /** The plain equations predict whatever no kernel has. */
  private double[][] complete(SampleBatch samples, double[] commands, double[][] peaks) {
    for (int i = 0; i < samples.size(); i++) {
      if (!Double.isNaN(commands[i]) && Double.isNaN(peaks[0][i])) {
        samples.copyState(i, state);
        plain.linearise(state, commands[i], prediction);
        for (int constraint = 0; constraint < peaks.length; constraint++) {
          peaks[constraint][i] = prediction.peaks[constraint];
        }
      }
    }
    return peaks;
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.fast.HorizonPeaks;
import java.util.Arrays;

/** Predicts what given commands would do, whatever governor made them. It belongs to one thread. */
public final class CommandAudit {
  /** The index of no constraint. */
  public static final int NONE = -1;

  /** Of the window: enough past a label to break its constraint, and seldom another. */
  private static final double BEYOND_LABEL_SHARE = 1e-3;

  private final PlantSpec spec;
  private final HorizonPeaks horizon;

  public CommandAudit(Plant plant) {
    spec = plant.spec();
    horizon = new HorizonPeaks(plant);
  }

  /** See {@link HorizonPeaks#of}. */
  public double[][] peaks(SampleBatch samples, double[] commands) {
    return horizon.of(samples, commands);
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
    double[][] peaks = peaks(samples, beyond);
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
}

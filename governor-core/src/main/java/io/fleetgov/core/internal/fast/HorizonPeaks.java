package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.Linearisation;
import java.util.Arrays;

/** Each constraint's highest value under given commands. It belongs to one thread. */
public final class HorizonPeaks {
  private final Group group;
  private final PeakPredictions predictions;
  private final Linearisation plain;

  public HorizonPeaks(Plant plant) {
    group = FastGovernors.groupOf(plant);
    predictions = PeakPredictions.forPeaks(group);
    plain = new Linearisation(group.spec);
  }

  /**
   * By constraint and sample. A peak above 0 is exact, and any other is an upper bound. It is NaN
   * where the command is, and infinite where the prediction diverges.
   */
  public double[][] of(SampleBatch samples, double[] commands) {
    double[][] peaks = new double[group.spec.constraintCount()][samples.size()];
    for (double[] column : peaks) {
      Arrays.fill(column, Double.NaN);
    }
    for (int row = 0; row < samples.size(); ) {
      group.clear();
      for (; row < samples.size() && group.size() < Group.SLOTS; row++) {
        if (!Double.isNaN(commands[row])) {
          group.add(samples, row);
          predictions.add(group.size() - 1, commands[row]);
        }
      }
      predictions.run(group.spec.horizonSteps() + 1);
      for (int slot = 0; slot < group.size(); slot++) {
        write(slot, peaks);
      }
    }
    return peaks;
  }

  private void write(int slot, double[][] peaks) {
    boolean strayed = predictions.hasStrayed(slot);
    if (strayed) {
      group.plain.linearise(group.state(slot), predictions.command(slot), plain);
    }
    for (int i = 0; i < peaks.length; i++) {
      peaks[i][group.row(slot)] = strayed ? plain.peaks[i] : predictions.peak(slot, i);
    }
  }
}

package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A whole closed-loop run, kept to compare governors. */
public final class RunSummary {
  private final double[] commands;
  private final double[] peaks;
  private int violations;
  private int decisions;
  private long predictions;

  /** Runs a governor through a profile. */
  public RunSummary(Plant plant, Governor governor, DemandProfile profile) {
    ClosedLoop loop = new ClosedLoop(plant, governor, profile);
    DoubleStream.Builder applied = DoubleStream.builder();
    peaks = new double[plant.spec().constraintCount()];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
    while (loop.advance()) {
      applied.add(loop.command());
      violations += loop.violatesAny() ? 1 : 0;
      decisions += loop.decision().status()[0] == Status.STEADY ? 0 : 1;
      predictions += loop.decision().predictions()[0];
      Arrays.setAll(peaks, i -> Math.max(peaks[i], loop.constraint(i)));
    }
    commands = applied.build().toArray();
  }

  /** Samples at which a constraint was past its tolerance. */
  public int violations() {
    return violations;
  }

  /** A constraint's highest value. */
  public double peak(int constraint) {
    return peaks[constraint];
  }

  /** Over the samples that had something to decide. */
  public double predictionsPerDecision() {
    return (double) predictions / decisions;
  }

  /** The RMS difference from another run's commands, over all samples of the same profile. */
  public double rmseAgainst(RunSummary reference) {
    Rms difference = new Rms();
    for (int sample = 0; sample < commands.length; sample++) {
      difference.add(commands[sample] - reference.commands[sample]);
    }
    return difference.value();
  }
}

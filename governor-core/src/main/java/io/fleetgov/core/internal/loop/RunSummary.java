package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** A whole closed-loop run, kept to compare governors. */
public final class RunSummary {
  private final double[] commands;
  private final Excursions excursions;
  private final Rms lag = new Rms();

  private int decisions;
  private long predictions;

  /** Runs a governor through a profile. */
  public RunSummary(Plant plant, Governor governor, DemandProfile profile) {
    this(new ClosedLoop(plant, governor, profile), each -> {});
  }

  /** Runs a loop to its end, and shows it to {@code watcher} after each sample. */
  public RunSummary(ClosedLoop loop, Consumer<ClosedLoop> watcher) {
    DoubleStream.Builder applied = DoubleStream.builder();
    excursions = loop.excursions();
    while (loop.advance()) {
      watcher.accept(loop);
      applied.add(loop.command());
      lag.add(loop.command() - loop.clampedDemand());

      decisions += loop.decision().status()[0] == Status.STEADY ? 0 : 1;
      predictions += loop.decision().predictions()[0];
    }
    commands = applied.build().toArray();
  }

  /** Samples at which a constraint was past its tolerance. */
  public int violations() {
    return (int) excursions.violations();
  }

  public int samples() {
    return commands.length;
  }

  /** The RMS of command minus demand. */
  public double lagRms() {
    return lag.value();
  }

  /** A constraint's highest value. */
  public double peak(int constraint) {
    return excursions.peak(constraint);
  }

  /** Samples that had something to decide. */
  public int decisions() {
    return decisions;
  }

  public long predictions() {
    return predictions;
  }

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

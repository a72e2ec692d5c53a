package io.fleetgov.lab.internal.study;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.trainer.internal.TrainerProfiles;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** What the experiments share: the paper's plant, a way to drive it, and the notebook. */
final class Lab {
  final AirPathPlant plant = new AirPathPlant();
  final PlantSpec spec = plant.spec();
  final Notebook notebook = new Notebook();

  /** Stands in for the profile on which the paper compares and tunes. */
  final DemandProfile tuningProfile = TrainerProfiles.steps(plant);

  private final double minOxygenRatio = AirPathParameter.MIN_OXYGEN_RATIO.defaultValue();
  private final BooleanSupplier stopped;

  Lab(BooleanSupplier stopped) {
    this.stopped = stopped;
  }

  void requireRunning() {
    if (stopped.getAsBoolean()) {
      throw new CancellationException("the study was stopped");
    }
  }

  /** Random levels, each held for 1 to 4 s. */
  static DemandProfile steps(long seed, double durationS, Interval window) {
    return Profiles.cut(
        Driving.STEPS.generate(seed, durationS, LoadFollowing.DEFAULT, window), durationS);
  }

  RunSummary drive(Governor governor, DemandProfile profile) {
    return drive(new ClosedLoop(plant, governor, profile), loop -> {});
  }

  RunSummary drive(ClosedLoop loop, Consumer<ClosedLoop> watcher) {
    requireRunning();
    return new RunSummary(loop, watcher);
  }

  /** Also keeps the drive for the charts. */
  RunSummary record(String name, Governor governor, DemandProfile profile) {
    return record(name, new ClosedLoop(plant, governor, profile));
  }

  RunSummary record(String name, ClosedLoop loop) {
    Recording recording = new Recording();
    RunSummary run = drive(loop, recording::add);
    notebook.keep(name, recording);
    return run;
  }

  /** How safe some drives were, together. */
  Row safety(List<RunSummary> runs) {
    return new Row()
        .with("samples", runs.stream().mapToInt(RunSummary::samples).sum())
        .with("violations", violations(runs))
        .with("lowest_oxygen_ratio", lowestOxygenRatio(runs))
        .with("peak_surge_pa", peak(runs, AirPathDynamics.SURGE))
        .with("peak_choke_pa", peak(runs, AirPathDynamics.CHOKE));
  }

  /** The same for one drive, with its RMSE against the PRG's. */
  Row outcome(RunSummary run, RunSummary exact) {
    return new Row().with("rmse_a", run.rmseAgainst(exact)).withAll(safety(List.of(run)));
  }

  double lowestOxygenRatio(List<RunSummary> runs) {
    return minOxygenRatio - peak(runs, AirPathDynamics.STARVATION);
  }

  static int violations(List<RunSummary> runs) {
    return runs.stream().mapToInt(RunSummary::violations).sum();
  }

  static double peak(List<RunSummary> runs, int constraint) {
    return runs.stream().mapToDouble(run -> run.peak(constraint)).max().orElseThrow();
  }
}

package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Arrival;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.evaluation.WorkBudget;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link FrameEvaluator} of the release that holds, within each vehicle's {@link
 * WorkBudget}. For one thread.
 */
final class BudgetedEvaluator {
  /** The labels are null if the frame is outside the labelled share, or has none. */
  record Result(DecisionFrame decisions, @Nullable LabelFrame labels, FrameFaults faults) {}

  private final MeteredPlant meter;
  private final StateEstimation metered;
  private final FrameObserver observer;
  private final ModelSource models;
  private final Budget predictions;
  private final Sampling sampling;
  private final WorkBudget budget;
  private Lineup lineup;
  private FrameEvaluator frames;
  private long debt;

  BudgetedEvaluator(GovernorSettings settings, ModelSource models, WorkBudget budget) {
    StateEstimation estimation = settings.estimation();
    meter = new MeteredPlant(estimation.plant());
    // With no kernel, hard but sound driving can cost as much as any fault, so nothing is shed.
    metered = settings.hasKernel() ? new StateEstimation(meter, estimation.robust()) : estimation;
    observer = new FrameObserver(estimation);
    this.models = models;
    predictions = settings.budget();
    sampling = settings.sampling();
    this.budget = budget;
    lineup = models.lineup();
    frames = new FrameEvaluator(metered, predictions, lineup);
  }

  /**
   * Decides an arrival, all under one release. A vehicle that costs too much first loses its labels
   * and candidates, and then gets nothing.
   */
  Optional<Result> evaluate(Arrival arrival, VehicleMemory vehicle, long nowMs) {
    TelemetryFrame frame = arrival.frame();
    followRelease();
    ObservedFrame observed = observer.observe(arrival, vehicle);
    FrameEvaluator.Depth depth = sampling.depthOf(frame);
    debt = budget.debtOf(frame.getVehicleId(), nowMs);
    Optional<Result> result =
        depth == FrameEvaluator.Depth.DECIDED
            ? Optional.empty()
            : attempt(observed, depth, WorkBudget.RESERVE / 2);
    if (result.isEmpty()) {
      result = attempt(observed, FrameEvaluator.Depth.DECIDED, WorkBudget.RESERVE);
      if (depth != FrameEvaluator.Depth.DECIDED) {
        result.ifPresent(shed -> shed.faults.add(VehicleFault.COSTLY, arrival.places().length));
      }
    }
    budget.setDebt(frame.getVehicleId(), debt);
    result.ifPresent(done -> observer.noteFaults(done.decisions, done.faults));
    return result;
  }

  private void followRelease() {
    Lineup latest = models.lineup();
    // Not by number: a models topic that was made anew uses the numbers again.
    if (!latest.equals(lineup)) {
      lineup = latest;
      frames = new FrameEvaluator(metered, predictions, latest);
    }
  }

  private Optional<Result> attempt(
      ObservedFrame observed, FrameEvaluator.Depth depth, long maxDebt) {
    long credit = Math.max(0, maxDebt - debt);
    meter.allow(credit + WorkBudget.PER_SAMPLE * observed.samples().size());
    try {
      DecisionFrame decisions = frames.decide(observed, depth, models.refusedRecords());
      return Optional.of(
          new Result(
              decisions,
              frames.labels(observed, decisions),
              observed.doubtful().note(decisions, new FrameFaults())));
    } catch (MeteredPlant.LimitReached e) {
      frames = new FrameEvaluator(metered, predictions, lineup);
      return Optional.empty();
    } finally {
      debt += credit - meter.left();
      meter.allow(Long.MAX_VALUE);
    }
  }
}

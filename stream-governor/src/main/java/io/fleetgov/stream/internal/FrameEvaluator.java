package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.DecisionFrames;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.evaluation.Sampling;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import io.fleetgov.fleet.internal.evaluation.WorkBudget;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns telemetry into decisions and labels, under the release that holds. For one thread. */
final class FrameEvaluator {
  /** The labels are null if the frame is outside the labelled share, or has none. */
  record Result(DecisionFrame decisions, @Nullable LabelFrame labels, FrameFaults faults) {}

  private final MeteredPlant meter;
  private final StateEstimation metered;
  private final FrameObserver observer;
  private final ModelSource models;
  private final Sampling sampling;
  private final WorkBudget budget;
  private Lineup lineup;
  private DecisionFrames frames;
  private long debt;

  FrameEvaluator(GovernorSettings governing, ModelSource models, WorkBudget budget) {
    StateEstimation estimation = governing.estimation();
    meter = new MeteredPlant(estimation.plant());
    // With no kernel, hard but sound driving can cost as much as any fault, so nothing is shed.
    metered = governing.hasKernel() ? new StateEstimation(meter, estimation.robust()) : estimation;
    observer = new FrameObserver(estimation);
    this.models = models;
    sampling = governing.sampling();
    this.budget = budget;
    lineup = models.lineup();
    frames = new DecisionFrames(metered, lineup);
  }

  /**
   * Decides the samples at some places, all under one release. A vehicle that costs too much first
   * loses its labels and candidates, and then gets nothing.
   */
  Optional<Result> evaluate(
      TelemetryFrame frame, int[] places, boolean late, VehicleMemory vehicle, long nowMs) {
    followRelease();
    ObservedFrame observed = observer.observe(frame, places, late, vehicle);
    DecisionFrames.Depth depth = sampling.depthOf(frame);
    debt = budget.debtOf(frame.getVehicleId(), nowMs);
    Optional<Result> result =
        depth == DecisionFrames.Depth.DECIDED
            ? Optional.empty()
            : attempt(frame, places, observed, depth, WorkBudget.RESERVE / 2);
    if (result.isEmpty()) {
      result = attempt(frame, places, observed, DecisionFrames.Depth.DECIDED, WorkBudget.RESERVE);
      if (depth != DecisionFrames.Depth.DECIDED) {
        result.ifPresent(shed -> shed.faults.add(VehicleFault.COSTLY, places.length));
      }
    }
    budget.setDebt(frame.getVehicleId(), debt);
    result.ifPresent(
        done -> {
          done.decisions.setVehicleRelease(frame.getRelease());
          done.decisions.setModelRecordsRefused(models.refusedRecords());
          done.decisions.setLate(late);
          observer.noteFaults(done.decisions, done.faults);
        });
    return result;
  }

  private void followRelease() {
    Lineup latest = models.lineup();
    // Not by number: a models topic that was made anew uses the numbers again.
    if (!latest.equals(lineup)) {
      lineup = latest;
      frames = new DecisionFrames(metered, latest);
    }
  }

  private Optional<Result> attempt(
      TelemetryFrame frame,
      int[] places,
      ObservedFrame observed,
      DecisionFrames.Depth depth,
      long maxDebt) {
    long credit = Math.max(0, maxDebt - debt);
    meter.allow(credit + WorkBudget.PER_SAMPLE * places.length);
    List<Double> applied =
        frame.getAppliedA().isEmpty() ? List.of() : Columns.pick(frame.getAppliedA(), places);
    try {
      DecisionFrame decisions =
          frames.decide(frame.getVehicleId(), observed.samples(), applied, depth);
      observed.identify(decisions, frame, places);
      return Optional.of(
          new Result(decisions, frames.labels(decisions, observed.samples()), new FrameFaults()));
    } catch (MeteredPlant.LimitReached e) {
      frames = new DecisionFrames(metered, lineup);
      return Optional.empty();
    } finally {
      debt += credit - meter.left();
      meter.allow(Long.MAX_VALUE);
    }
  }
}

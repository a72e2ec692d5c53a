package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.Lineup;
import io.fleetgov.schemas.internal.model.ModelSource;
import io.fleetgov.schemas.internal.model.ObservedFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns telemetry into decisions and labels, under the release that holds. For one thread. */
final class FrameEvaluator {
  /** The labels are null if the frame is outside the labelled share, or has none. */
  record Result(DecisionFrame decisions, @Nullable LabelFrame labels) {}

  private final Feedback feedback;
  private final FrameObserver observer;

  private final ModelSource models;
  private final Sampling sampling;
  private DecisionFrames frames;

  FrameEvaluator(Feedback feedback, ModelSource models, Sampling sampling) {
    this.feedback = feedback;
    observer = new FrameObserver(feedback);
    this.models = models;
    this.sampling = sampling;

    frames = new DecisionFrames(feedback, models.lineup());
  }

  /** Decides the samples at the places {@code fresh}, all under one release. */
  Result evaluate(TelemetryFrame frame, int[] fresh, VehicleMemory vehicle) {
    Lineup latest = models.lineup();
    if (latest.release() != frames.release()) {
      frames = new DecisionFrames(feedback, latest);
    }
    ObservedFrame observed = observer.observe(frame, fresh, vehicle);
    SampleBatch samples = observed.samples();
    List<Double> applied =
        frame.getAppliedA().isEmpty() ? List.of() : Columns.pick(frame.getAppliedA(), fresh);
    DecisionFrame decisions =
        frames.decide(frame.getVehicleId(), samples, applied, sampling.depthOf(frame));
    observed.identify(decisions, frame, fresh);
    decisions.setVehicleRelease(frame.getRelease());
    decisions.setModelRecordsRefused(models.refusedRecords());
    decisions.setLate(vehicle.isLate(frame, fresh));

    decisions.setDuplicates(frame.getTimeS().size() - fresh.length);
    return new Result(decisions, frames.labels(decisions, samples));
  }
}

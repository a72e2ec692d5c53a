package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.robust.Feedback;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.Lineup;
import io.fleetgov.schemas.internal.model.ModelSource;
import io.fleetgov.schemas.internal.shadow.DecisionRecords;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns telemetry into decisions and labels, under the release that holds. For one thread. */
final class FrameEvaluator {
  /** The labels are null if the frame is outside the labelled share, or has none. */
  record Result(DecisionFrame decisions, @Nullable LabelFrame labels) {}

  private final Feedback feedback;
  private final FrameObserver observer;
  private final PlantSpec spec;
  private final ModelSource models;
  private final Sampling sampling;
  private DecisionFrames frames;

  FrameEvaluator(Feedback feedback, ModelSource models, Sampling sampling) {
    this.feedback = feedback;
    observer = new FrameObserver(feedback);
    this.models = models;
    this.sampling = sampling;
    spec = feedback.plant().spec();
    frames = new DecisionFrames(feedback, models.lineup());
  }

  /** Decides the samples at the places {@code fresh}, all under one release. */
  Result evaluate(TelemetryFrame frame, int[] fresh, VehicleMemory vehicle) {
    Lineup latest = models.lineup();
    if (latest.release() != frames.release()) {
      frames = new DecisionFrames(feedback, latest);
    }
    FrameObserver.Observed observed = observer.observe(frame, fresh, vehicle);
    SampleBatch samples = observed.samples();
    List<Double> applied =
        frame.getAppliedA().isEmpty() ? List.of() : Columns.pick(frame.getAppliedA(), fresh);
    DecisionFrame decisions =
        frames.decide(frame.getVehicleId(), samples, applied, sampling.depthOf(frame));
    decisions.setTripId(frame.getTripId());
    decisions.setVehicleRelease(frame.getRelease());
    decisions.setModelRecordsRefused(models.refusedRecords());
    decisions.setLate(vehicle.isLate(frame, fresh));
    decisions.setPredictionErrors(observed.errors());
    decisions.setDuplicates(frame.getTimeS().size() - fresh.length);
    decisions.setSequence(
        Arrays.stream(fresh).mapToObj(i -> frame.getFirstSequence() + i).toList());
    decisions.setTimeS(Columns.pick(frame.getTimeS(), fresh));
    return new Result(decisions, labels(decisions, samples));
  }

  private @Nullable LabelFrame labels(DecisionFrame decisions, SampleBatch samples) {
    int[] inside =
        IntStream.range(0, decisions.getLabelA().size())
            .filter(i -> DecisionRecords.isInsideEnvelope(decisions, i))
            .toArray();
    if (inside.length == 0) {
      return null;
    }
    double[] demandsA = Columns.toArray(Columns.pick(decisions.getDemandA(), inside));
    Arrays.setAll(demandsA, i -> spec.window().clamp(demandsA[i]));
    int[] binding = frames.binding(samples, decisions.getLabelA());
    return LabelFrame.newBuilder()
        .setVehicleId(decisions.getVehicleId())
        .setTripId(decisions.getTripId())
        .setPlantId(spec.id())
        .setPlantHash(spec.parameterHash())
        .setPrgIterations(PrgSearch.PAPER_ITERATIONS)
        .setModelVersion(decisions.getModelVersion())
        .setSequence(Columns.pick(decisions.getSequence(), inside))
        .setTimeS(Columns.pick(decisions.getTimeS(), inside))
        .setState(
            decisions.getState().stream().map(column -> Columns.pick(column, inside)).toList())
        .setPreviousA(Columns.pick(decisions.getPreviousA(), inside))
        .setDemandA(Columns.toList(demandsA))
        .setNominalA(Columns.pick(decisions.getNominalA(), inside))
        .setLabelA(Columns.pick(decisions.getLabelA(), inside))
        .setBias(feedback.robust() ? Columns.pick(decisions.getBias(), inside) : List.of())
        .setPredictionErrors(
            decisions.getPredictionErrors().stream()
                .map(column -> Columns.pick(column, inside))
                .toList())
        .setBinding(Arrays.stream(inside).mapToObj(i -> binding[i]).toList())
        .build();
  }
}

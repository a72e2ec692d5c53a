package io.fleetgov.stream.internal;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.InService;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Turns telemetry into decisions and labels, with the model in service. It belongs to one thread.
 */
final class FrameEvaluator {
  private final Plant plant;
  private final PlantSpec spec;

  private final Supplier<InService> models;
  private DecisionFrames frames;

  FrameEvaluator(Plant plant, Supplier<InService> models) {
    this.plant = plant;
    this.models = models;
    spec = plant.spec();
    frames = new DecisionFrames(plant, models.get());
  }

  /** Decides the samples at the places {@code fresh}, all with the model in service now. */
  DecisionFrame decide(TelemetryFrame frame, int[] fresh, boolean late) {
    InService latest = models.get();
    if (latest.release() != frames.release()) {
      frames = new DecisionFrames(plant, latest);
    }
    SampleBatch samples = new SampleBatch(spec, fresh.length);
    for (int row = 0; row < fresh.length; row++) {
      int i = fresh[row];
      samples.set(
          row,
          Columns.row(frame.getState(), i),
          frame.getPreviousA().get(i),
          frame.getDemandA().get(i));
    }
    List<Double> applied =
        frame.getAppliedA().isEmpty() ? List.of() : Columns.pick(frame.getAppliedA(), fresh);
    DecisionFrame decisions = frames.decide(samples, applied);
    decisions.setVehicleId(frame.getVehicleId());
    decisions.setTripId(frame.getTripId());
    decisions.setVehicleRelease(frame.getRelease());
    decisions.setLate(late);
    decisions.setDuplicates(frame.getTimeS().size() - fresh.length);
    decisions.setSequence(
        Arrays.stream(fresh).mapToObj(i -> frame.getFirstSequence() + i).toList());
    decisions.setTimeS(Columns.pick(frame.getTimeS(), fresh));
    return decisions;
  }

  /** The labels among a frame's decisions. */
  LabelFrame labels(DecisionFrame decisions) {
    int[] inside =
        IntStream.range(0, decisions.getStatus().size())
            .filter(i -> decisions.getStatus().get(i) != DecisionStatus.OUTSIDE_ENVELOPE)
            .toArray();
    double[] demandsA = Columns.toArray(Columns.pick(decisions.getDemandA(), inside));
    Arrays.setAll(demandsA, i -> spec.window().clamp(demandsA[i]));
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
        .build();
  }
}

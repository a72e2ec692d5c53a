package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.Episode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Words an {@link Episode}, with the samples around it. */
final class EpisodeFigures {
  private EpisodeFigures() {}

  static Figures of(Episode episode, List<DecisionFrame> frames, PlantSpec plant) {
    long version = episode.version();
    boolean violation = episode.kind() == Episode.Kind.VIOLATION;
    Figures figures =
        new Figures()
            .with(
                "of",
                version == DecisionRecords.APPLIED
                    ? "applied"
                    : version == 0 ? "no network" : Text.model(version));
    return (version == DecisionRecords.APPLIED
            ? figures.withNothing("version")
            : figures.with("version", version))
        .with("kind", episode.kind().name().toLowerCase(Locale.ROOT))
        .with("measure", violation ? plant.constraints().get(episode.constraint()).name() : "gap_a")
        .with("size", violation ? episode.peak() : episode.badness())
        .with("vehicle_id", episode.vehicleId())
        .with("trip_id", episode.tripId())
        .with("sequence", episode.sequence())
        .with("time_s", episode.timeS())
        .withRows("trace", trace(episode, frames));
  }

  private static List<Figures> trace(Episode episode, List<DecisionFrame> frames) {
    Map<Long, Figures> points = new TreeMap<>();
    for (DecisionFrame frame : frames) {
      for (ModelDecisions model : DecisionRecords.judged(frame)) {
        boolean isSame =
            model.getModelVersion() == episode.version()
                && episode.isOfTrip(frame.getVehicleId(), frame.getTripId());
        for (int i = 0; isSame && i < frame.getSequence().size(); i++) {
          long sequence = frame.getSequence().get(i);
          if (Math.abs(sequence - episode.sequence()) <= Episode.REACH_SAMPLES
              && DecisionRecords.isInsideEnvelope(frame, i)) {
            points.put(sequence, point(frame, model, i));
          }
        }
      }
    }
    return List.copyOf(points.values());
  }

  private static Figures point(DecisionFrame frame, ModelDecisions model, int i) {
    Figures point =
        new Figures()
            .with("sequence", frame.getSequence().get(i))
            .with("time_s", frame.getTimeS().get(i))
            .with("previous_a", frame.getPreviousA().get(i))
            .with("demand_a", frame.getDemandA().get(i))
            .with("label_a", DecisionRecords.label(frame, model, i));
    return model.getModelVersion() == DecisionRecords.APPLIED
        ? point.with("applied_a", model.getCommandA().get(i))
        : point
            .with("nominal_a", model.getNominalA().get(i))
            .with("proposal_a", model.getProposalA().get(i))
            .with("command_a", model.getCommandA().get(i));
  }
}

package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The samples around one of a model's worst proposals, or one of the worst applied commands. */
final class Episode {
  /** A trace reaches this far to either side, within its trip. */
  static final int REACH_SAMPLES = 50;

  /** What makes a sample bad. */
  enum Kind {
    /** How far it would pass a limit, in steady margins. */
    VIOLATION,
    /** Its distance from the label, in A. */
    GAP
  }

  final double size;

  private final Kind kind;
  private final ModelDecisions model;
  private final DecisionFrame worstFrame;
  private final int worst;
  private final List<DecisionFrame> frames;

  /** The last of the frames holds the worst sample. */
  Episode(Kind kind, double size, ModelDecisions model, int worst, List<DecisionFrame> frames) {
    this.kind = kind;
    this.size = size;
    this.model = model;
    this.worst = worst;
    this.frames = new ArrayList<>(frames);
    worstFrame = frames.get(frames.size() - 1);
  }

  /** Whether a sample would be part of the same event. */
  boolean isNear(DecisionFrame frame, int sample, int samples) {
    return frame.getVehicleId().equals(worstFrame.getVehicleId())
        && frame.getTripId().equals(worstFrame.getTripId())
        && Math.abs(frame.getSequence().get(sample) - worstFrame.getSequence().get(worst))
            <= samples;
  }

  void offerLater(DecisionFrame frame) {
    if (isNear(frame, 0, REACH_SAMPLES)) {
      frames.add(frame);
    }
  }

  Figures figures(PlantSpec plant) {
    long version = model.getModelVersion();
    int deepest =
        IntStream.range(0, plant.constraintCount())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    i ->
                        model.getProposalPeaks().get(i).get(worst)
                            / plant.constraints().get(i).steadyMargin()))
            .orElseThrow();
    boolean violation = kind == Kind.VIOLATION;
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
        .with("kind", kind.name().toLowerCase(Locale.ROOT))
        .with("measure", violation ? plant.constraints().get(deepest).name() : "gap_a")
        .with("size", violation ? model.getProposalPeaks().get(deepest).get(worst) : size)
        .with("vehicle_id", worstFrame.getVehicleId())
        .with("trip_id", worstFrame.getTripId())
        .with("sequence", worstFrame.getSequence().get(worst))
        .with("time_s", worstFrame.getTimeS().get(worst))
        .withRows("trace", trace());
  }

  private List<Figures> trace() {
    Map<Long, Figures> points = new TreeMap<>();
    for (DecisionFrame frame : frames) {
      for (ModelDecisions same : DecisionRecords.judged(frame)) {
        for (int i = 0;
            same.getModelVersion() == model.getModelVersion() && i < frame.getSequence().size();
            i++) {
          if (isNear(frame, i, REACH_SAMPLES) && DecisionRecords.isInsideEnvelope(frame, i)) {
            points.put(frame.getSequence().get(i), point(frame, same, i));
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

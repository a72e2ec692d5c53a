package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * One of a model's worst proposals, or one of the worst applied commands.
 *
 * @param version the model's, or {@link DecisionRecords#APPLIED}
 * @param badness in the measure of its kind
 * @param constraint the one that it would pass furthest, in steady margins
 * @param peak how far, in that constraint's unit
 */
public record Episode(
    long version,
    Kind kind,
    double badness,
    int constraint,
    double peak,
    String vehicleId,
    String tripId,
    long sequence,
    double timeS) {
  /** A trace reaches this far to either side, within its trip. */
  public static final int REACH_SAMPLES = 50;

  /** The worst first. Ties go by name, so that the order of reading plays no part. */
  static final Comparator<Episode> ORDER =
      Comparator.comparingDouble(Episode::badness)
          .reversed()
          .thenComparing(Episode::vehicleId)
          .thenComparing(Episode::tripId)
          .thenComparingLong(Episode::sequence);

  /** What makes a sample bad. */
  public enum Kind {
    /** How far it would pass a limit, in steady margins. */
    VIOLATION,
    /** Its distance from the label, in A. */
    GAP
  }

  /** A frame's worst sample of each kind, for each model and for the applied commands. */
  static List<Episode> of(DecisionFrame frame, PlantSpec plant) {
    List<Episode> episodes = new ArrayList<>();
    for (ModelDecisions model : DecisionRecords.judged(frame)) {
      worstOf(frame, model, Kind.VIOLATION, i -> Performance.depth(plant, model, i), plant)
          .ifPresent(episodes::add);
      worstOf(
              frame,
              model,
              Kind.GAP,
              i -> Math.abs(model.getProposalA().get(i) - DecisionRecords.label(frame, model, i)),
              plant)
          .ifPresent(episodes::add);
    }
    return episodes;
  }

  public boolean isOfTrip(String vehicle, String trip) {
    return vehicleId.equals(vehicle) && tripId.equals(trip);
  }

  void write(Packer out) {
    out.whole(version).truth(kind == Kind.GAP).real(badness).whole(constraint).real(peak);
    out.text(vehicleId).text(tripId).whole(sequence).real(timeS);
  }

  static Episode read(Unpacker in, PlantSpec plant) {
    return new Episode(
        in.whole(),
        in.truth() ? Kind.GAP : Kind.VIOLATION,
        in.real(),
        in.index(plant.constraintCount()),
        in.real(),
        in.text(),
        in.text(),
        in.whole(),
        in.real());
  }

  private static Optional<Episode> worstOf(
      DecisionFrame frame,
      ModelDecisions model,
      Kind kind,
      IntToDoubleFunction badness,
      PlantSpec plant) {
    int worst = -1;
    double most = 0;
    for (int i = 0; i < frame.getSequence().size(); i++) {
      double here = DecisionRecords.isActive(frame, i) ? badness.applyAsDouble(i) : 0;
      if (here > most) {
        worst = i;
        most = here;
      }
    }
    if (worst < 0) {
      return Optional.empty();
    }
    double[] peaks = Columns.row(model.getProposalPeaks(), worst);
    int deepest = 0;
    for (int i = 1; i < peaks.length; i++) {
      if (peaks[i] / plant.constraints().get(i).steadyMargin()
          > peaks[deepest] / plant.constraints().get(deepest).steadyMargin()) {
        deepest = i;
      }
    }
    return Optional.of(
        new Episode(
            model.getModelVersion(),
            kind,
            most,
            deepest,
            peaks[deepest],
            frame.getVehicleId(),
            frame.getTripId(),
            frame.getSequence().get(worst),
            frame.getTimeS().get(worst)));
  }
}

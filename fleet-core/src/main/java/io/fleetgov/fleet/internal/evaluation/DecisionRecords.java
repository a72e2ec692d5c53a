package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads decision frames. */
public final class DecisionRecords {
  /** Stands for the commands that a vehicle applied, where a model's version is expected. */
  public static final long APPLIED = -1;

  private DecisionRecords() {}

  /**
   * Decodes a record whose columns can then be indexed freely.
   *
   * @throws UnreadableRecordException also if a column is missing or short, or the plant is another
   */
  public static DecisionFrame decode(byte @Nullable [] value, PlantSpec plant) {
    DecisionFrame frame = Wire.DECISION.decode(value);
    if (!plant.isNamedBy(frame.getPlantId(), frame.getPlantHash())) {
      throw new UnreadableRecordException("the decisions are of another plant");
    }
    List<List<List<Double>>> byConstraint = new ArrayList<>(List.of(frame.getMargins()));
    List<List<?>> columns = new ArrayList<>(frame.getState());
    Collections.addAll(columns, frame.getTimeS(), frame.getPreviousA(), frame.getDemandA());
    for (ModelDecisions model : models(frame)) {
      Collections.addAll(
          columns,
          model.getStatus(),
          model.getNominalA(),
          model.getProposalA(),
          model.getCommandA(),
          model.getPredictions());
      byConstraint.add(model.getProposalPeaks());
      if (!model.getLabelA().isEmpty()) {
        columns.add(model.getLabelA());
      }
    }
    if (isLabelled(frame)) {
      columns.add(frame.getLabelA());
    }
    if (!frame.getAppliedA().isEmpty() || !frame.getAppliedPeaks().isEmpty()) {
      columns.add(frame.getAppliedA());
      byConstraint.add(frame.getAppliedMargins());
    }
    if (!frame.getAppliedPeaks().isEmpty()) {
      byConstraint.add(appliedPeaks(frame));
    }
    if (!frame.getBias().isEmpty()) {
      columns.add(frame.getBias());
      byConstraint.add(frame.getPredictionErrors());
    }
    byConstraint.forEach(columns::addAll);
    if (frame.getState().size() != plant.stateCount()
        || byConstraint.stream().anyMatch(table -> table.size() != plant.constraintCount())
        || columns.stream().anyMatch(column -> column.size() != frame.getSequence().size())) {
      throw new UnreadableRecordException("the decisions' columns are missing or uneven");
    }
    return frame;
  }

  public static boolean isLabelled(DecisionFrame frame) {
    return !frame.getLabelA().isEmpty();
  }

  /**
   * The label that a model is held against: its own, if its margins differ from the serving one's.
   */
  public static double label(DecisionFrame frame, ModelDecisions model, int sample) {
    return (model.getLabelA().isEmpty() ? frame.getLabelA() : model.getLabelA()).get(sample);
  }

  public static boolean isInsideEnvelope(DecisionFrame frame, int sample) {
    return frame.getStatus().get(sample) != DecisionStatus.OUTSIDE_ENVELOPE;
  }

  /** Whether a sample had something to decide. On the others every governor equals the label. */
  public static boolean isActive(DecisionFrame frame, int sample) {
    return isInsideEnvelope(frame, sample)
        && frame.getStatus().get(sample) != DecisionStatus.STEADY;
  }

  /**
   * Whether the governor held on a sample where nothing may have been admissible. One with a budget
   * also holds when its trials miss, and the label then shows that there was a way on.
   */
  public static boolean hasSampleWithNoWayOut(DecisionFrame frame) {
    for (int i = 0; i < frame.getStatus().size(); i++) {
      if (frame.getStatus().get(i) == DecisionStatus.HELD
          && (!isLabelled(frame) || frame.getLabelA().get(i).equals(frame.getPreviousA().get(i)))) {
        return true;
      }
    }
    return false;
  }

  /** False for a log, and for any other source that does not say which release its vehicle ran. */
  public static boolean isGoverned(DecisionFrame frame) {
    return frame.getVehicleRelease() >= 0;
  }

  /**
   * Whether a violation under the shadow's command is the shadow's. On a vehicle that something
   * else governs, the shadow inherits each state, and can only hold where that is past a limit.
   */
  public static boolean answersFor(DecisionFrame frame, int sample) {
    DecisionStatus status = frame.getStatus().get(sample);
    return isGoverned(frame) || (status != DecisionStatus.HELD && status != DecisionStatus.STEADY);
  }

  /** Whether {@link #ownMargins} are to be counted. */
  public static boolean showsOwnState(DecisionFrame frame) {
    return !frame.getAppliedA().isEmpty() || !isGoverned(frame);
  }

  /**
   * The margins under the applied commands. With none, the shadow's stand in: where they are past a
   * limit, its command is the one that the vehicle applied a step before.
   */
  public static List<List<Double>> ownMargins(DecisionFrame frame) {
    return frame.getAppliedA().isEmpty() ? frame.getMargins() : frame.getAppliedMargins();
  }

  /** The version that was in service for the fleet. */
  public static long fleetVersion(DecisionFrame frame) {
    return frame.getFleetVersion() < 0 ? frame.getModelVersion() : frame.getFleetVersion();
  }

  /** The decisions of the model that served the vehicle. */
  public static ModelDecisions served(DecisionFrame frame) {
    return new ModelDecisions(
        frame.getModelVersion(),
        frame.getStatus(),
        frame.getNominalA(),
        frame.getProposalA(),
        frame.getCommandA(),
        frame.getPredictions(),
        frame.getProposalPeaks(),
        List.of(),
        frame.getRbarTuned());
  }

  /** Those of every model that ran, the serving one first. */
  public static List<ModelDecisions> models(DecisionFrame frame) {
    return Stream.concat(Stream.of(served(frame)), frame.getShadows().stream()).toList();
  }

  /** All that can be held against the labels: the models, and the applied commands. */
  public static List<ModelDecisions> judged(DecisionFrame frame) {
    return isLabelled(frame)
        ? Stream.concat(models(frame).stream(), applied(frame).stream()).toList()
        : List.of();
  }

  public static Optional<ModelDecisions> model(DecisionFrame frame, long version) {
    return models(frame).stream().filter(model -> model.getModelVersion() == version).findFirst();
  }

  /**
   * The applied commands, if they were judged, as if a model had proposed them. Its statuses and
   * predictions are the serving model's, and say nothing of the vehicle.
   */
  public static Optional<ModelDecisions> applied(DecisionFrame frame) {
    List<Double> applied = frame.getAppliedA();
    return frame.getAppliedPeaks().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new ModelDecisions(
                APPLIED,
                frame.getStatus(),
                applied,
                applied,
                applied,
                frame.getPredictions(),
                appliedPeaks(frame),
                List.of(),
                false));
  }

  private static List<List<Double>> appliedPeaks(DecisionFrame frame) {
    return frame.getAppliedPeaks().stream()
        .map(
            column ->
                column.isEmpty()
                    ? Collections.nCopies(frame.getStatus().size(), Double.NaN)
                    : column)
        .toList();
  }
}

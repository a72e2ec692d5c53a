package io.fleetgov.schemas.internal.model;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Runs the shadow with one model, and words its answers as a record. It belongs to one thread. */
public final class DecisionFrames {
  private static final Map<Status, DecisionStatus> STATUSES =
      Arrays.stream(Status.values())
          .collect(
              Collectors.toMap(status -> status, status -> DecisionStatus.valueOf(status.name())));

  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final InService serving;
  private final Shadow shadow;

  public DecisionFrames(Plant plant, InService serving) {
    this.serving = serving;
    spec = plant.spec();
    dynamics = plant.newDynamics();
    shadow = new Shadow(plant, serving.model());
  }

  public long release() {
    return serving.release();
  }

  /**
   * Decides and labels a full batch. The fields that say whose samples these are, and when, are
   * left blank for the caller.
   *
   * @param applied the commands that the vehicle applied, or none if they are not known
   */
  public DecisionFrame decide(SampleBatch samples, List<Double> applied) {
    DecisionBatch decided = new DecisionBatch(spec, samples.size());
    double[] labels = new double[samples.size()];
    shadow.evaluate(samples, decided, labels);

    DecisionFrame frame = new DecisionFrame();
    frame.setFormatVersion(RecordFormats.newestVersion(DecisionFrame.SCHEMA$));
    frame.setPlantId(spec.id());
    frame.setPlantHash(spec.parameterHash());
    frame.setModelVersion(serving.version());
    frame.setRelease(serving.release());
    frame.setState(Columns.toLists(spec.stateCount(), samples::state));
    frame.setPreviousA(Columns.toList(samples.previous()));
    frame.setDemandA(Columns.toList(samples.demand()));
    frame.setAppliedA(applied);
    frame.setStatus(Arrays.stream(decided.status()).map(STATUSES::get).toList());
    frame.setNominalA(Columns.toList(decided.nominal()));
    frame.setProposalA(Columns.toList(decided.proposal()));
    frame.setCommandA(Columns.toList(decided.command()));
    frame.setLabelA(Columns.toList(labels));
    frame.setPredictions(Arrays.stream(decided.predictions()).boxed().toList());
    frame.setMargins(margins(samples, decided, decided.command()));
    frame.setAppliedMargins(margins(samples, decided, Columns.toArray(applied)));
    frame.setProposalPeaks(Columns.toLists(spec.constraintCount(), decided::proposalPeak));
    return frame;
  }

  /**
   * Checks a record read from Kafka, so that its columns can be indexed freely.
   *
   * @throws UnreadableRecordException if one is missing or short
   */
  public static void requireWhole(DecisionFrame frame, PlantSpec plant) {
    List<List<List<Double>>> byConstraint =
        new ArrayList<>(List.of(frame.getMargins(), frame.getProposalPeaks()));
    List<List<?>> columns = new ArrayList<>(frame.getState());
    Collections.addAll(
        columns,
        frame.getTimeS(),
        frame.getPreviousA(),
        frame.getDemandA(),
        frame.getStatus(),
        frame.getNominalA(),
        frame.getProposalA(),
        frame.getCommandA(),
        frame.getLabelA(),
        frame.getPredictions());
    if (!frame.getAppliedA().isEmpty()) {
      byConstraint.add(frame.getAppliedMargins());
    }
    byConstraint.forEach(columns::addAll);
    if (frame.getState().size() != plant.stateCount()
        || byConstraint.stream().anyMatch(table -> table.size() != plant.constraintCount())
        || columns.stream().anyMatch(column -> column.size() != frame.getSequence().size())) {
      throw new UnreadableRecordException("the decisions' columns are missing or uneven");
    }
  }

  /** A column for each constraint, as long as {@code commands}. */
  private List<List<Double>> margins(
      SampleBatch samples, DecisionBatch decided, double[] commands) {
    double[][] margins = new double[spec.constraintCount()][commands.length];
    double[] state = new double[spec.stateCount()];
    double[] values = new double[spec.constraintCount()];
    for (int i = 0; i < commands.length; i++) {
      if (decided.status()[i] == Status.OUTSIDE_ENVELOPE) {
        Arrays.fill(values, Double.NaN);
      } else {
        samples.copyState(i, state);
        dynamics.constraints(state, commands[i], values);
      }
      for (int constraint = 0; constraint < values.length; constraint++) {
        margins[constraint][i] = -values[constraint];
      }
    }
    return Columns.toLists(margins.length, constraint -> margins[constraint]);
  }
}

package io.fleetgov.schemas.internal.model;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.loop.CommandAudit;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs the models of one release, and words their answers as a record. It belongs to one thread.
 */
public final class DecisionFrames {
  private static final Map<Status, DecisionStatus> STATUSES =
      Arrays.stream(Status.values())
          .collect(
              Collectors.toMap(status -> status, status -> DecisionStatus.valueOf(status.name())));

  /** How much is computed for a frame. */
  public enum Depth {
    /** The serving model's decisions alone. */
    DECIDED,
    /** Also the labels, the release's other models and the applied commands. */
    LABELLED,
    /** Also the governor with no network. */
    WITH_BASELINE
  }

  private final Plant plant;
  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final Lineup lineup;
  private final CommandAudit audit;
  private final Map<Long, Shadow> shadows = new HashMap<>();

  public DecisionFrames(Plant plant, Lineup lineup) {
    this.plant = plant;
    this.lineup = lineup;
    spec = plant.spec();
    dynamics = plant.newDynamics();
    audit = new CommandAudit(plant);
  }

  public long release() {
    return lineup.release();
  }

  /**
   * Decides a full batch of one vehicle. The fields that say which of its samples these are, and
   * when, are left blank for the caller.
   *
   * @param applied the commands that the vehicle applied, or none if they are not known
   */
  public DecisionFrame decide(
      String vehicleId, SampleBatch samples, List<Double> applied, Depth depth) {
    NumberedModel serving = lineup.serving(vehicleId);
    DecisionBatch decided = new DecisionBatch(spec, samples.size());
    double[] labels = new double[depth == Depth.DECIDED ? 0 : samples.size()];
    if (depth == Depth.DECIDED) {
      shadowOf(serving).decide(samples, decided);
    } else {
      shadowOf(serving).evaluate(samples, decided, labels);
    }
    ModelDecisions own = describe(serving, decided);
    double[] appliedA = Columns.toArray(applied);

    DecisionFrame frame = new DecisionFrame();
    frame.setFormatVersion(RecordFormats.newestVersion(DecisionFrame.SCHEMA$));
    frame.setVehicleId(vehicleId);
    frame.setPlantId(spec.id());
    frame.setPlantHash(spec.parameterHash());
    frame.setModelVersion(serving.version());
    frame.setFleetVersion(lineup.inService().version());
    frame.setRelease(lineup.release());
    frame.setState(Columns.toLists(spec.stateCount(), samples::state));
    frame.setPreviousA(Columns.toList(samples.previous()));
    frame.setDemandA(Columns.toList(samples.demand()));
    frame.setAppliedA(applied);
    frame.setStatus(own.getStatus());
    frame.setNominalA(own.getNominalA());
    frame.setProposalA(own.getProposalA());
    frame.setCommandA(own.getCommandA());
    frame.setPredictions(own.getPredictions());
    frame.setProposalPeaks(own.getProposalPeaks());
    frame.setLabelA(Columns.toList(labels));
    frame.setMargins(margins(samples, decided, decided.command()));
    frame.setAppliedMargins(margins(samples, decided, appliedA));
    frame.setAppliedPeaks(
        labels.length == 0 || applied.isEmpty()
            ? List.of()
            : appliedPeaks(samples, decided, labels, appliedA, shadowOf(serving)));
    frame.setShadows(others(serving, depth).map(other -> inShadow(other, samples)).toList());
    return frame;
  }

  /** For each label, the index of the constraint that holds it back, or -1. */
  public int[] binding(SampleBatch samples, List<Double> labels) {
    return audit.binding(samples, Columns.toArray(labels));
  }

  private Stream<NumberedModel> others(NumberedModel serving, Depth depth) {
    List<NumberedModel> models = new ArrayList<>(depth == Depth.DECIDED ? List.of() : lineup.all());
    if (depth == Depth.WITH_BASELINE && lineup.inService().version() != 0) {
      models.add(NumberedModel.baseline(spec));
    }
    return models.stream().filter(model -> model.version() != serving.version());
  }

  private Shadow shadowOf(NumberedModel model) {
    return shadows.computeIfAbsent(model.version(), version -> new Shadow(plant, model.model()));
  }

  private ModelDecisions inShadow(NumberedModel model, SampleBatch samples) {
    DecisionBatch decided = new DecisionBatch(spec, samples.size());
    shadowOf(model).decide(samples, decided);
    return describe(model, decided);
  }

  private ModelDecisions describe(NumberedModel model, DecisionBatch decided) {
    return new ModelDecisions(
        model.version(),
        Arrays.stream(decided.status()).map(STATUSES::get).toList(),
        Columns.toList(decided.nominal()),
        Columns.toList(decided.proposal()),
        Columns.toList(decided.command()),
        Arrays.stream(decided.predictions()).boxed().toList(),
        Columns.toLists(spec.constraintCount(), decided::proposalPeak));
  }

  /** A vehicle that runs the same model applies a confirmed command, and so costs nothing here. */
  private List<List<Double>> appliedPeaks(
      SampleBatch samples,
      DecisionBatch decided,
      double[] labels,
      double[] applied,
      Shadow shadow) {
    double[] unconfirmed = new double[applied.length];
    double[] nearCommand = new double[applied.length];
    for (int i = 0; i < applied.length; i++) {
      boolean needless =
          switch (decided.status()[i]) {
            case STEADY, OUTSIDE_ENVELOPE -> true;
            case HELD, UNCHECKED -> false;
            // The PRG also gives the previous command where nothing is admissible.
            case CONFIRMED, CORRECTED, FALLBACK ->
                applied[i] == decided.command()[i]
                    || (applied[i] == labels[i] && labels[i] != samples.previous()[i]);
          };
      unconfirmed[i] = needless ? Double.NaN : applied[i];
      nearCommand[i] =
          Math.abs(unconfirmed[i] - decided.command()[i]) < shadow.clearReach(i)
              ? applied[i]
              : Double.NaN;
    }
    // Another guarded model's command is so near that the confirmed tail clears it too.
    boolean[] clear = audit.isClearOnHead(samples, nearCommand);
    Arrays.setAll(unconfirmed, i -> clear[i] ? Double.NaN : unconfirmed[i]);
    if (Arrays.stream(unconfirmed).allMatch(Double::isNaN)) {
      return Collections.nCopies(spec.constraintCount(), List.of());
    }
    double[][] peaks = audit.peaks(samples, unconfirmed);
    return Columns.toLists(peaks.length, constraint -> peaks[constraint]);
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

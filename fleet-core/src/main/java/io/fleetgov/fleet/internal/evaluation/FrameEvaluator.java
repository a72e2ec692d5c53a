package io.fleetgov.fleet.internal.evaluation;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Status;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.CommandAudit;
import io.fleetgov.core.internal.loop.Shadow;
import io.fleetgov.core.internal.robust.Margins;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a frame into whole decisions and labels, with the models of one release. Governing, the
 * evaluation of a log and its import all use it. It belongs to one thread.
 */
public final class FrameEvaluator {
  private static final Map<Status, DecisionStatus> STATUSES =
      Arrays.stream(Status.values())
          .collect(
              Collectors.toMap(status -> status, status -> DecisionStatus.valueOf(status.name())));

  private static final int FORMAT_VERSION = RecordFormats.newestVersion(DecisionFrame.SCHEMA$);

  /** How much is computed for a frame. */
  public enum Depth {
    /** The serving model's decisions alone. */
    DECIDED,
    /** Also the labels, the release's other models and the applied commands. */
    LABELLED,
    /** Also the governor with no network. */
    WITH_BASELINE
  }

  /** A model at work. {@code margins} readies samples for it with {@code marginValues}. */
  private record Running(
      NumberedModel numbered,
      Shadow shadow,
      Consumer<SampleBatch> margins,
      List<Double> marginValues) {}

  private final StateEstimation estimation;
  private final Budget budget;
  private final PlantSpec spec;
  private final Dynamics dynamics;
  private final Lineup lineup;
  private final CommandAudit audit;
  private final Map<Long, Running> running = new HashMap<>();

  public FrameEvaluator(StateEstimation estimation, Budget budget, Lineup lineup) {
    this.budget = budget;
    this.estimation = estimation;
    this.lineup = lineup;
    spec = estimation.plant().spec();
    dynamics = estimation.plant().newDynamics();
    audit = new CommandAudit(estimation.governed());
  }

  /** Decides a frame's observed samples. {@code recordsRefused} is that of the models' source. */
  public DecisionFrame decide(ObservedFrame observed, Depth depth, long recordsRefused) {
    Arrival arrival = observed.arrival();
    TelemetryFrame frame = arrival.frame();
    SampleBatch samples = observed.samples();
    List<Double> applied =
        frame.getAppliedA().isEmpty()
            ? List.of()
            : Columns.pick(frame.getAppliedA(), arrival.places());
    Running serving = start(lineup.serving(frame.getVehicleId()));
    List<ModelDecisions> shadows =
        others(serving.numbered, depth)
            .map(other -> inShadow(start(other), serving, samples))
            .toList();
    // Last, so that the samples keep the margins of their labels.
    serving.margins.accept(samples);
    DecisionBatch decided = new DecisionBatch(spec, samples.size());
    double[] labels = new double[depth == Depth.DECIDED ? 0 : samples.size()];
    if (depth == Depth.DECIDED) {
      serving.shadow.decide(samples, decided);
    } else {
      serving.shadow.evaluate(samples, decided, labels);
    }
    ModelDecisions own = describe(serving.numbered, samples, decided, new double[0]);
    double[] appliedA = Columns.toArray(applied);

    return DecisionFrame.newBuilder()
        .setFormatVersion(FORMAT_VERSION)
        .setVehicleId(frame.getVehicleId())
        .setTripId(frame.getTripId())
        .setVehicleRelease(frame.getRelease())
        .setLate(arrival.late())
        .setDuplicates(arrival.duplicates())
        .setModelRecordsRefused(recordsRefused)
        .setSequence(
            Arrays.stream(arrival.places()).mapToObj(i -> frame.getFirstSequence() + i).toList())
        .setTimeS(Columns.pick(frame.getTimeS(), arrival.places()))
        .setPlantId(spec.id())
        .setPlantHash(spec.parameterHash())
        .setModelVersion(own.getModelVersion())
        .setRbarTuned(own.getRbarTuned())
        .setBias(estimation.robust() ? Columns.toList(samples.state(spec.stateCount())) : List.of())
        .setPredictionErrors(observed.errors())
        .setFleetVersion(lineup.inService().version())
        .setRelease(lineup.release())
        .setState(Columns.toLists(spec.stateCount(), samples::state))
        .setPreviousA(Columns.toList(samples.previous()))
        .setDemandA(Columns.toList(samples.demand()))
        .setAppliedA(applied)
        .setStatus(own.getStatus())
        .setNominalA(own.getNominalA())
        .setProposalA(own.getProposalA())
        .setCommandA(own.getCommandA())
        .setPredictions(own.getPredictions())
        .setProposalPeaks(own.getProposalPeaks())
        .setLabelA(Columns.toList(labels))
        .setMargins(margins(samples, decided, decided.command()))
        .setAppliedMargins(margins(samples, decided, appliedA))
        .setAppliedPeaks(
            labels.length == 0 || applied.isEmpty()
                ? List.of()
                : appliedPeaks(samples, decided, labels, appliedA))
        .setShadows(shadows)
        .build();
  }

  /** The labels among the decisions that it has just made of a frame; null if there are none. */
  public @Nullable LabelFrame labels(ObservedFrame observed, DecisionFrame decisions) {
    int[] inside =
        IntStream.range(0, decisions.getLabelA().size())
            .filter(i -> DecisionRecords.isInsideEnvelope(decisions, i))
            .toArray();
    if (inside.length == 0) {
      return null;
    }
    double[] demandsA = Columns.toArray(Columns.pick(decisions.getDemandA(), inside));
    Arrays.setAll(demandsA, i -> spec.window().clamp(demandsA[i]));
    int[] binding = audit.binding(observed.samples(), Columns.toArray(decisions.getLabelA()));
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
        .setBias(estimation.robust() ? Columns.pick(decisions.getBias(), inside) : List.of())
        .setPredictionErrors(
            decisions.getPredictionErrors().stream()
                .map(column -> Columns.pick(column, inside))
                .toList())
        .setBinding(Arrays.stream(inside).mapToObj(i -> binding[i]).toList())
        .build();
  }

  private Stream<NumberedModel> others(NumberedModel serving, Depth depth) {
    List<NumberedModel> models = new ArrayList<>(depth == Depth.DECIDED ? List.of() : lineup.all());
    if (depth == Depth.WITH_BASELINE && lineup.inService().version() != 0) {
      models.add(NumberedModel.baseline(spec));
    }
    return models.stream().filter(model -> model.version() != serving.version());
  }

  private Running start(NumberedModel model) {
    return running.computeIfAbsent(
        model.version(),
        version ->
            new Running(
                model,
                new Shadow(estimation.governed(), model.model(), budget),
                estimation.newMargins(model.model()),
                estimation.robust()
                    ? Columns.toList(Margins.of(estimation.plant(), model.model()))
                    : List.of()));
  }

  /** A model with other margins aims at other limits, so it gets labels of its own. */
  private ModelDecisions inShadow(Running model, Running serving, SampleBatch samples) {
    DecisionBatch decided = new DecisionBatch(spec, samples.size());
    boolean sameLimits = model.marginValues.equals(serving.marginValues);
    double[] labels = new double[sameLimits ? 0 : samples.size()];
    model.margins.accept(samples);
    if (sameLimits) {
      model.shadow.decide(samples, decided);
    } else {
      model.shadow.evaluate(samples, decided, labels);
    }
    return describe(model.numbered, samples, decided, labels);
  }

  private ModelDecisions describe(
      NumberedModel model, SampleBatch samples, DecisionBatch decided, double[] ownLabels) {
    return new ModelDecisions(
        model.version(),
        Arrays.stream(decided.status()).map(STATUSES::get).toList(),
        Columns.toList(decided.nominal()),
        Columns.toList(decided.proposal()),
        Columns.toList(decided.command()),
        Arrays.stream(decided.predictions()).boxed().toList(),
        pastTheLimits(samples, decided::proposalPeak),
        Columns.toList(ownLabels),
        model.model().hasRbar());
  }

  /** Takes the margins out of peaks, so that a violation is one of the plant's own limits. */
  private List<List<Double>> pastTheLimits(SampleBatch samples, IntFunction<double[]> peaks) {
    if (!estimation.robust()) {
      return Columns.toLists(spec.constraintCount(), peaks);
    }
    return Columns.toLists(
        spec.constraintCount(),
        constraint -> {
          double[] margins = samples.state(spec.stateCount() + 1 + constraint);
          double[] column = peaks.apply(constraint).clone();
          Arrays.setAll(column, i -> column[i] - margins[i]);
          return column;
        });
  }

  /** A vehicle that runs the same model applies a confirmed command, and so costs nothing here. */
  private List<List<Double>> appliedPeaks(
      SampleBatch samples, DecisionBatch decided, double[] labels, double[] applied) {
    double[] unconfirmed = new double[applied.length];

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
    }
    double[][] peaks = audit.peaks(samples, unconfirmed);
    boolean anyViolates = false;
    for (int i = 0; i < applied.length; i++) {
      int sample = i;
      anyViolates |=
          !Double.isNaN(unconfirmed[i])
              && spec.isViolatedBy(constraint -> peaks[constraint][sample]);
    }
    return anyViolates
        ? pastTheLimits(samples, constraint -> peaks[constraint])
        : Collections.nCopies(spec.constraintCount(), List.of());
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

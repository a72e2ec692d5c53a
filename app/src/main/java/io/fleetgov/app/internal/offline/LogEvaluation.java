package io.fleetgov.app.internal.offline;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.Outcome;
import io.fleetgov.app.internal.report.SummaryFigures;
import io.fleetgov.app.internal.verdict.LogVerdict;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.Observer;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.Arrival;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.logs.internal.files.FileSummary;
import io.fleetgov.logs.internal.files.LogSample;
import io.fleetgov.logs.internal.files.TelemetryLog;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The stream governor's work on a log, with no Kafka: a row out for every row in. */
public final class LogEvaluation {

  private static final List<String> HEADINGS =
      List.of(
          "vehicle_id",
          "time_s",
          "status",
          "nominal_a",
          "proposal_a",
          "guarded_a",
          "label_a",
          "reason",
          "state_source");

  private static final int BATCH_ROWS = 500;

  private record Batch(List<LogSample> rows, DecisionFrame decided, Summary summary) {}

  private final StateEstimation estimation;
  private final Budget budget;
  private final PlantSpec governed;

  private final LogObservers observers;

  @SuppressWarnings("ThreadLocalUsage") // Its threads end with the evaluation.
  private final ThreadLocal<FrameEvaluator> frames;

  private final Summary total;
  private final boolean hasModel;
  private final List<LogSample> pending = new ArrayList<>();
  private String stateSource = "";
  private long rows;
  private long repeats;
  private long estimatorStarts;

  public LogEvaluation(StateEstimation estimation, Budget budget, NumberedModel model) {
    this.estimation = estimation;
    this.budget = budget;
    observers = new LogObservers(estimation);
    governed = estimation.governed().spec();
    hasModel = model.model().approximator().isPresent();
    // A model file may itself have version 0, so the governor with no network takes another.
    NumberedModel noNetwork =
        new NumberedModel(model.version() == 0 ? 1 : 0, Model.baseline(estimation.plant().spec()));
    Lineup lineup = new Lineup(0, model, null, 0, hasModel ? List.of(noNetwork) : List.of());
    frames = ThreadLocal.withInitial(() -> new FrameEvaluator(estimation, budget, lineup));
    total = new Summary(estimation.plant().spec());
  }

  public Outcome write(TelemetryLog log, CsvOutput output) {
    List<FileSummary> read = new ArrayList<>();
    stateSource = log.stateSource().word();
    observers.begin(log.stateSource());
    output.write(
        Stream.concat(HEADINGS.stream(), estimation.plant().spec().featureNames().stream())
            .toList(),
        csv -> {
          try (InOrder<Batch> batches = new InOrder<>(batch -> write(batch, csv))) {
            read.add(log.read(sample -> take(sample, batches)));
            submitPending(batches);
            batches.finish();
          }
        });
    FileSummary summary = read.get(0);
    Counts counts = total.counts();
    SummaryFigures figures = new SummaryFigures(estimation.plant().spec());
    Figures result =
        new Figures()
            .with("rows", summary.rows())
            .with("samples_labelled", counts.decided())
            .with("samples_rejected", summary.badRows() + counts.outsideEnvelope())
            .with("samples_outside_envelope", counts.outsideEnvelope())
            .with("samples_duplicate", repeats)
            .withObject("gaps", summary.details().getOrDefault("gaps", 0))
            .with("state_source", stateSource)
            .with("budget", budget.predictions())
            .withAll(SummaryFigures.safety(counts))
            .with("out", output.file().toString())
            .withRows("models", figures.models(total))
            .with("applied", figures.applied(total))
            .withLines(
                "warnings",
                Stream.of(summary.warnings(), describeRestarts(), describeViolations(counts))
                    .flatMap(List::stream)
                    .toList());
    return new Outcome(
        result, LogVerdict.of(estimation.plant().spec(), total, summary.badRows(), hasModel));
  }

  private static List<String> describeViolations(Counts counts) {
    return counts.appliedViolations() == 0
        ? List.of()
        : List.of(
            "the applied violations are the vehicle's own, and each row is governed from the state that it left; 'fleetgov compare' shows what the governor would have done in its place");
  }

  private List<String> describeRestarts() {
    long restarts = estimatorStarts - observers.vehicles();
    return restarts <= 0
        ? List.of()
        : List.of(
            Text.format(
                "the estimator started anew at %d of %d rows, and did not filter those; it needs plausible rows inside the envelope, with no gaps",
                restarts, rows));
  }

  private void take(LogSample sample, InOrder<Batch> batches) {
    pending.add(sample);
    if (pending.size() == BATCH_ROWS) {
      submitPending(batches);
    }
    rows++;
  }

  private void submitPending(InOrder<Batch> batches) {
    List<LogSample> batch = List.copyOf(pending);
    pending.clear();
    List<LogSample> usable = batch.stream().filter(LogSample::isUsable).toList();
    List<Observer> own = usable.stream().map(observers::of).toList();
    // Here and not on the workers, since an estimator takes its samples in order.
    ObservedFrame observed =
        ObservedFrame.of(
            Arrival.whole(frameOf(usable)),
            estimation,
            governed,
            own::get,
            (samples, row) -> estimatorStarts += own.get(row).hasJustStarted() ? 1 : 0);
    batches.submit(
        () -> {
          DecisionFrame decided = frames.get().decide(observed, FrameEvaluator.Depth.LABELLED, 0);
          return new Batch(
              batch,
              decided,
              Summary.of(
                  decided,
                  observed.doubtful().note(decided, new FrameFaults()),
                  estimation.plant().spec()));
        });
  }

  /**
   * All vehicles' rows go in one frame, to fill the kernel's lanes. With no canary, that is the
   * same.
   */
  private TelemetryFrame frameOf(List<LogSample> usable) {
    PlantSpec plant = estimation.plant().spec();
    Function<ToDoubleFunction<LogSample>, double[]> column =
        value -> usable.stream().mapToDouble(value).toArray();
    return TelemetryFrame.newBuilder()
        .setVehicleId("log")
        .setTripId("log")
        .setTripStart(Instant.EPOCH)
        .setFirstSequence(0)
        .setPlantId(plant.id())
        .setPlantHash(plant.parameterHash())
        .setRelease(FrameWriter.UNKNOWN_RELEASE)
        .setTimeS(Columns.toList(column.apply(LogSample::timeS)))
        .setState(
            Columns.toLists(
                plant.stateCount(), variable -> column.apply(row -> row.state()[variable])))
        .setPreviousA(Columns.toList(column.apply(LogSample::previousA)))
        .setDemandA(Columns.toList(column.apply(LogSample::demandA)))
        .setAppliedA(usable.stream().map(LogSample::appliedA).filter(Double::isFinite).toList())
        .build();
  }

  private void write(Batch batch, CsvOutput.Rows csv) {
    DecisionFrame decided = batch.decided;
    total.addAll(batch.summary);

    int next = 0;
    for (LogSample sample : batch.rows) {
      if (sample.repeat()) {
        repeats++;
        csv.add(unevaluated(sample, "duplicate", "it repeats the vehicle's row before"));
      } else if (sample.problem() != null) {
        csv.add(
            unevaluated(sample, "unreadable", "line " + sample.line() + ": " + sample.problem()));
      } else {
        csv.add(evaluated(sample, decided, next++));
      }
    }
  }

  private List<Object> evaluated(LogSample sample, DecisionFrame decided, int i) {
    String status = decided.getStatus().get(i).name().toLowerCase(Locale.ROOT);
    if (decided.getStatus().get(i) == DecisionStatus.OUTSIDE_ENVELOPE) {
      String why =
          estimation
              .plant()
              .spec()
              .outsideEnvelope(sample.state(), sample.previousA())
              .orElseThrow();

      return unevaluated(sample, status, why);
    }
    List<Object> cells = new ArrayList<>();
    Collections.addAll(
        cells,
        sample.vehicleId(),
        sample.timeS(),
        status,
        decided.getNominalA().get(i),
        decided.getProposalA().get(i),
        decided.getCommandA().get(i),
        decided.getLabelA().get(i),
        "",
        stateSource);
    cells.addAll(Columns.toList(sample.state()));
    Collections.addAll(cells, sample.previousA(), sample.demandA());
    return cells;
  }

  private List<Object> unevaluated(LogSample sample, String status, String reason) {
    List<Object> cells =
        new ArrayList<>(
            List.of(
                sample.vehicleId(), sample.timeS(), status, "", "", "", "", reason, stateSource));
    cells.addAll(Collections.nCopies(sample.state().length + 2, ""));
    return cells;
  }
}

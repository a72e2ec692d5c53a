package io.fleetgov.app.internal.offline;

import io.fleetgov.app.internal.report.DecisionTally;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.producers.internal.files.FileSummary;
import io.fleetgov.producers.internal.files.Findings;
import io.fleetgov.producers.internal.files.LogSample;
import io.fleetgov.producers.internal.files.TelemetryLog;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.InService;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stream governor's work on a log, with no Kafka: a row out for every row in. */
public final class LogEvaluation {
  private static final Logger LOG = LoggerFactory.getLogger(LogEvaluation.class);

  private static final List<String> HEADINGS =
      List.of(
          "vehicle_id",
          "time_s",
          "status",
          "nominal_a",
          "proposal_a",
          "guarded_a",
          "label_a",
          "reason");

  private static final int BATCH_ROWS = 500;
  private static final int ROWS_BETWEEN_PROGRESS = 50_000;

  private final Plant plant;
  private final DecisionFrames frames;
  private final DecisionTally tally;
  private final List<LogSample> pending = new ArrayList<>();
  private final Findings outside = new Findings();
  private long rows;
  private long repeats;

  public LogEvaluation(Plant plant, InService model) {
    this.plant = plant;
    frames = new DecisionFrames(plant, model);
    tally = new DecisionTally(plant.spec());
  }

  public Figures write(TelemetryLog log, CsvOutput output) {
    List<FileSummary> read = new ArrayList<>();
    output.write(
        HEADINGS,
        csv -> {
          read.add(log.read(sample -> take(sample, csv)));
          evaluatePending(csv);
        });
    FileSummary summary = read.get(0);
    return new Figures()
        .with("rows", summary.rows())
        .with("samples_labelled", tally.decided())
        .with("samples_rejected", summary.badRows() + tally.outsideEnvelope())
        .with("samples_outside_envelope", tally.outsideEnvelope())
        .with("samples_duplicate", repeats)
        .withAll(tally.safety())
        .with("out", output.file().toString())
        .withRows("models", tally.models())
        .withLines(
            "warnings",
            Stream.concat(summary.warnings().stream(), outside.describe().stream()).toList());
  }

  private void take(LogSample sample, CsvOutput.Rows csv) {
    pending.add(sample);
    if (pending.size() == BATCH_ROWS) {
      evaluatePending(csv);
    }
    if (++rows % ROWS_BETWEEN_PROGRESS == 0) {
      LOG.info("{} rows evaluated", rows);
    }
  }

  private void evaluatePending(CsvOutput.Rows csv) {
    List<LogSample> usable = pending.stream().filter(LogSample::isUsable).toList();
    SampleBatch samples = new SampleBatch(plant.spec(), usable.size());
    for (int i = 0; i < usable.size(); i++) {
      samples.set(i, usable.get(i).state(), usable.get(i).previousA(), usable.get(i).demandA());
    }
    List<Double> applied =
        usable.stream().map(LogSample::appliedA).filter(Double::isFinite).toList();
    DecisionFrame decided = frames.decide(samples, applied);
    tally.add(decided);

    int next = 0;
    for (LogSample sample : pending) {
      if (sample.repeat()) {
        repeats++;
        csv.add(unevaluated(sample, "duplicate", "it repeats the vehicle's row before"));
      } else if (sample.problem() != null) {
        csv.add(
            unevaluated(
                sample, "unreadable", "line " + sample.row().line() + ": " + sample.problem()));
      } else {
        csv.add(evaluated(sample, decided, next++));
      }
    }
    pending.clear();
  }

  private List<Object> evaluated(LogSample sample, DecisionFrame decided, int i) {
    String status = decided.getStatus().get(i).name().toLowerCase(Locale.ROOT);
    Optional<String> whyOutside = plant.spec().outsideEnvelope(sample.state(), sample.previousA());
    if (whyOutside.isPresent()) {
      outside.add(sample.row().line(), whyOutside.get());
      return unevaluated(sample, status, whyOutside.get());
    }
    return List.of(
        sample.vehicleId(),
        sample.timeS(),
        status,
        decided.getNominalA().get(i),
        decided.getProposalA().get(i),
        decided.getCommandA().get(i),
        decided.getLabelA().get(i),
        "");
  }

  private static List<Object> unevaluated(LogSample sample, String status, String reason) {
    return List.of(sample.vehicleId(), sample.timeS(), status, "", "", "", "", reason);
  }
}

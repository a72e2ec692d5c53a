package io.fleetgov.app.internal.offline;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.fleet.internal.evaluation.Arrival;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.summary.LabelAgreement;
import io.fleetgov.logs.internal.files.LogFrames;
import io.fleetgov.logs.internal.files.LogSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The stream governor's labelling of a log's frames, with no Kafka. */
public final class LogLabelling {
  /** So many trips spread over the splits, if the log is long enough to keep them apart. */
  private static final int TRIPS_WANTED = 40;

  private static final int MIN_TRIP_SAMPLES = 100;
  private static final int MAX_TRIP_SAMPLES = 1_000;

  /** Of the window: twice what the PRG's bisection resolves. */
  private static final double AGREEMENT_SHARE = 2.0 / (1 << PrgSearch.PAPER_ITERATIONS);

  /** {@code given} has the log's own label for each decision, or NaN. */
  private record Labelled(
      List<Double> given, DecisionFrame decisions, @Nullable LabelFrame labels) {}

  private final StateEstimation estimation;
  private final PlantSpec governed;

  @SuppressWarnings("ThreadLocalUsage") // Its threads end with the labelling.
  private final ThreadLocal<FrameEvaluator> frames;

  private final LogObservers observers;

  /** By vehicle id, the rows of the frame that is being filled. */
  private final Map<String, List<LogSample>> pending = new HashMap<>();

  private long labelled;
  private final LabelAgreement agreement;

  public LogLabelling(StateEstimation estimation, NumberedModel model) {
    this.estimation = estimation;
    observers = new LogObservers(estimation);
    governed = estimation.governed().spec();
    agreement = new LabelAgreement(AGREEMENT_SHARE * governed.window().width());
    frames =
        ThreadLocal.withInitial(
            () -> new FrameEvaluator(estimation, Budget.NONE, Lineup.of(0, model)));
  }

  /** Hands over the labels of every sample inside the envelope, in order. */
  public void run(LogFrames log, Consumer<LabelFrame> sink) {
    observers.begin(log.stateSource());
    int tripSamples =
        (int) Math.max(MIN_TRIP_SAMPLES, Math.min(MAX_TRIP_SAMPLES, log.samples() / TRIPS_WANTED));
    try (InOrder<Labelled> work = new InOrder<>(done -> take(done, sink))) {
      log.cut(
          MIN_TRIP_SAMPLES,
          tripSamples,
          sample ->
              pending.computeIfAbsent(sample.vehicleId(), id -> new ArrayList<>()).add(sample),
          frame -> submit(frame, work));
      work.finish();
    }
  }

  public long labelled() {
    return labelled;
  }

  /** How many labels the log brought of its own. */
  public long compared() {
    return agreement.compared();
  }

  /** Says so if those differ from the PRG's. */
  public Optional<String> disagreement() {
    return agreement.differing() == 0
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%d of its %d labels differ from this plant's PRG by up to %.3g %s; the dataset has the PRG's",
                agreement.differing(),
                agreement.compared(),
                agreement.largestDifferenceA(),
                estimation.plant().spec().commandUnit()));
  }

  private void submit(TelemetryFrame frame, InOrder<Labelled> work) {
    List<LogSample> rows = Objects.requireNonNull(pending.remove(frame.getVehicleId()));
    // Here and not on the workers, since an estimator takes its samples in order.

    ObservedFrame observed =
        ObservedFrame.of(
            Arrival.whole(unjudged(frame)),
            estimation,
            governed,
            place -> observers.of(rows.get(place)),
            (samples, row) -> {});
    List<Double> given = rows.stream().map(LogSample::labelA).toList();
    work.submit(
        () -> {
          DecisionFrame decisions = frames.get().decide(observed, FrameEvaluator.Depth.LABELLED, 0);
          return new Labelled(given, decisions, frames.get().labels(observed, decisions));
        });
  }

  /** No label depends on the applied commands, and judging them would cost predictions. */
  private static TelemetryFrame unjudged(TelemetryFrame frame) {
    frame.setAppliedA(List.of());
    return frame;
  }

  private void take(Labelled done, Consumer<LabelFrame> sink) {
    agreement.add(done.given, done.decisions);
    if (done.labels != null) {
      labelled += done.labels.getSequence().size();
      sink.accept(done.labels);
    }
  }
}

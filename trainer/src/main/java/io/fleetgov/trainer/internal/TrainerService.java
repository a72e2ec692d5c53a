package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.Pins;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.kafka.internal.BudgetHeader;
import io.fleetgov.kafka.internal.Causes;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The service that follows the dataset, trains when it is due, and puts in the shadow what passes
 * the offline gate. Its {@link Rollout} takes candidates on from there.
 */
public final class TrainerService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(TrainerService.class);

  /** What an operator chooses. */
  public record Settings(Schedule schedule, Recipe recipe, StageRules rules) {}

  private record Considered(long datasetVersion, Schedule schedule) {}

  private final DatasetFolder folder;
  private final Settings settings;
  private final ModelPublisher publisher;
  private final Rollout rollout;
  private final SnapshotFeed snapshots;
  private final Worker worker;
  private final Cluster cluster;
  private final Plant plant;
  private DriftWatch.@Nullable Reading lastDrift;
  private DriftWatch.@Nullable Reading untrainedDrift;
  private long rowsAtLastRound;
  private long lastRoundNs = System.nanoTime();
  private volatile Schedule schedule;
  private volatile @Nullable Considered considered;
  private volatile boolean closing;
  private volatile boolean training;
  private final AtomicLong rounds = new AtomicLong();
  private final AtomicLong failedRounds = new AtomicLong();

  /** The publisher stays the caller's to close. */
  public TrainerService(
      Cluster cluster,
      Plant plant,
      ModelPublisher publisher,
      DatasetFolder folder,
      Settings settings) {

    this.publisher = publisher;
    this.folder = folder;
    this.settings = settings;
    schedule = settings.schedule;
    this.cluster = cluster;
    this.plant = plant;
    rollout =
        new Rollout(
            cluster, plant, publisher, settings.rules, catalog -> pinDatasets(catalog, folder));
    rowsAtLastRound =
        publisher.read().records().stream()
            .mapToLong(model -> model.getTraining().getRowsSeen())
            .max()
            .orElse(0);
    snapshots = new SnapshotFeed(cluster, plant.spec(), folder);
    LOG.info("training needs {}", Schedule.TRAINABLE);
    worker = Worker.startPatient("trainer", this::stepWhateverTheData);
  }

  public Rollout rollout() {
    return rollout;
  }

  public boolean isTraining() {
    return training;
  }

  /** Rounds of training that have ended, whatever came of them. */
  public long rounds() {
    return rounds.get();
  }

  public long failedRounds() {
    return failedRounds.get();
  }

  public void reschedule(Schedule schedule) {
    this.schedule = schedule;
  }

  /** Whether whatever the present schedule asks for a dataset version is over and published. */
  public boolean isDoneWith(long datasetVersion) {
    Considered last = considered;
    return last != null && last.datasetVersion >= datasetVersion && last.schedule.equals(schedule);
  }

  /** In use are the models of the standing release, and the one that a rollback would go to. */
  private static void pinDatasets(ModelCatalog catalog, DatasetFolder folder) {
    Release standing = catalog.standing();
    Set<Long> inUse = new HashSet<>(Releases.modelHashes(standing).keySet());
    Releases.predecessor(catalog.releases()).ifPresent(inUse::add);
    Set<Long> datasets =
        inUse.stream()
            .map(catalog::record)
            .flatMap(Optional::stream)
            .map(ModelRecord::getTraining)
            .flatMap(
                training ->
                    Stream.of(training.getDatasetVersion(), training.getTuningDatasetVersion()))
            .filter(version -> version > 0)
            .collect(Collectors.toSet());
    try {
      folder.pins().holdFor(standing.getNumber(), datasets);
    } catch (BadInputException e) {
      LOG.error("the datasets of the models in use may be pruned: {}", e.getMessage());
    }
  }

  /** Stopping would leave a canary unwatched, and the next start would meet the same data. */
  private void stepWhateverTheData() {
    try {
      step();
    } catch (KafkaException e) {
      throw e;
    } catch (RuntimeException e) {
      noteFailure(e);
      Worker.pause(Duration.ofSeconds(5));
    }
  }

  private void noteFailure(Throwable failure) {
    if (!closing) {
      LOG.error(
          "the round has failed: {}",
          failure instanceof BadInputException ? failure.getMessage() : failure.toString());
      failedRounds.incrementAndGet();
    }
  }

  private void step() {
    Optional<DatasetSnapshot> latest = snapshots.poll();
    if (latest.isEmpty()) {
      return;
    }
    DatasetSnapshot snapshot = latest.get();
    Schedule now = schedule;
    if (DatasetFolder.rowsSeen(snapshot) < rowsAtLastRound) {
      // The dataset was started afresh.
      rowsAtLastRound = 0;
    }
    int candidates = publisher.follow().standing().getCandidates().size();
    // A gap stays wide until a candidate is in service, and more rounds would not hasten that.
    noteDrift(rollout.drift().filter(reading -> candidates == 0 && now.isDrift(reading)));
    noteShortfall(snapshot);
    if (Schedule.isTrainable(snapshot) && candidates < Releases.MAX_CANDIDATES) {
      // Training waits for a version that holds the samples which showed the drift.
      Optional<DriftWatch.Reading> drift =
          Optional.ofNullable(untrainedDrift)
              .filter(reading -> !snapshot.getCreated().isBefore(reading.labelledAt()));
      Optional<String> cause =
          now.cause(
                  DatasetFolder.rowsSeen(snapshot) - rowsAtLastRound,
                  Duration.ofNanos(System.nanoTime() - lastRoundNs),
                  drift)
              .or(
                  () ->
                      rowsAtLastRound == 0
                          ? now.causeOfFirst(Duration.between(snapshot.getCreated(), Instant.now()))
                          : Optional.empty());
      if (cause.isPresent()) {
        untrainedDrift = null;
        training = true;
        try {
          round(snapshot, cause.get());
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
          if (e instanceof KafkaException outage && Causes.isPassing(outage)) {
            throw outage;
          }
          // It counts as a round, so the next waits for new rows.
          noteFailure(e);
        } finally {
          training = false;
        }
        rounds.incrementAndGet();
        rowsAtLastRound = DatasetFolder.rowsSeen(snapshot);
        lastRoundNs = System.nanoTime();
      }
    }
    considered = new Considered(snapshot.getVersion(), now);
  }

  /** Says once for each version why it is not trained on. */
  private void noteShortfall(DatasetSnapshot snapshot) {
    Considered last = considered;
    if (!Schedule.isTrainable(snapshot)
        && (last == null || last.datasetVersion != snapshot.getVersion())) {
      LOG.info(
          "dataset version {} has {} training, {} validation and {} test rows, which is too few",
          snapshot.getVersion(),
          snapshot.getTrainRows(),
          snapshot.getValidationRows(),
          snapshot.getTestRows());
    }
  }

  /** Keeps the first reading of a drift for as long as the drift lasts. */
  private void noteDrift(Optional<DriftWatch.Reading> drift) {
    if (drift.isEmpty()) {
      untrainedDrift = null;
    } else if (untrainedDrift == null && !drift.get().equals(lastDrift)) {
      untrainedDrift = drift.get();
      lastDrift = untrainedDrift;
    }
  }

  private void round(DatasetSnapshot snapshot, String cause) {
    Pins.Lease pinned = folder.pins().lease(snapshot.getVersion());
    try (pinned) {
      if (folder.snapshot(snapshot.getVersion()).isEmpty()) {
        // It was pruned just before the pin, so a later one is on its way.
        return;
      }
      Budget budget = BudgetHeader.ofLatestDecision(cluster);
      LOG.info(
          "training on dataset version {} ({} rows){}: {}",
          snapshot.getVersion(),
          DatasetFolder.rows(snapshot),
          budget.isSet() ? " for a budget of " + budget.predictions() : "",
          cause);
      Trainer trainer = new Trainer(plant, settings.recipe, budget);
      if (!offer(
              "network",
              trainer.challenge(() -> publisher.read().lineup(), folder, snapshot, () -> closing),
              cause)
          && !closing) {
        ModelCatalog catalog = publisher.read();
        Optional<ModelRecord> inService = catalog.record(catalog.lineup().inService().version());
        if (inService.isPresent()) {
          offer(
              settings.recipe.tuning().symbol(),
              trainer.retune(inService.get(), folder, snapshot),
              cause);
        }
      }
      pinDatasets(publisher.read(), folder);
    }
  }

  /**
   * Puts a winner in the shadow, unless it has been there or another trainer took the last place.
   */
  private boolean offer(String what, Verdict verdict, String cause) {
    ModelRecord.Builder winner = verdict.winner();
    if (winner == null) {
      LOG.info("no new {}: {}", what, verdict.reason());
      return false;
    }
    ModelRecord model = winner.setVersion(0).build();
    Optional<Release> release =
        publisher.publish(
            draft -> {
              boolean known =
                  draft.catalog().records().stream()
                      .anyMatch(old -> ModelRecords.areSameModel(old, model));
              if (!known && draft.standing().getCandidates().size() < Releases.MAX_CANDIDATES) {
                draft
                    .withRules(settings.rules)
                    .enter(
                        winner,
                        Stage.SHADOW,
                        cause + "; passed the offline gate: " + verdict.reason());
              }
            });
    release.ifPresentOrElse(
        Rollout::announce,
        () -> LOG.info("no new {}: it has been released before, or the shadow is full", what));
    return release.isPresent();
  }

  @Override
  public void checkHealth() {
    rollout.checkHealth();
    worker.checkHealth();
  }

  @Override
  public void close() {
    closing = true;
    worker.close();
    rollout.close();
    snapshots.close();
  }
}

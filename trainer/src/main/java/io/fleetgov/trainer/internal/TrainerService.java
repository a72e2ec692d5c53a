package io.fleetgov.trainer.internal;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Plant;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.Service;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.kafka.Worker;
import io.fleetgov.schemas.internal.model.ModelPublisher;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service that follows the dataset, trains when it is due, and publishes the winners. */
public final class TrainerService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(TrainerService.class);

  private final Plant plant;
  private final DatasetFolder folder;
  private final NetworkSearch search;
  private final TopicReader snapshots;
  private final ModelPublisher publisher;
  private final Worker worker;
  private @Nullable Trainer trainer;
  private @Nullable DatasetSnapshot announced;
  private boolean warnedOfForeignDataset;
  private long rowsAtLastRound;
  private long lastRoundNs = System.nanoTime();
  private volatile Schedule schedule;
  private volatile @Nullable Considered considered;
  private volatile boolean closing;

  private record Considered(long datasetVersion, Schedule schedule) {}

  public TrainerService(
      Cluster cluster, Plant plant, DatasetFolder folder, Schedule schedule, NetworkSearch search) {
    this.plant = plant;
    this.folder = folder;
    this.schedule = schedule;
    this.search = search;
    snapshots = new TopicReader(cluster, Topics.SNAPSHOTS);
    publisher = new ModelPublisher(cluster, plant.spec());
    LOG.info("training needs {}", Schedule.TRAINABLE);
    worker = Worker.start("trainer", this::step);
  }

  public void reschedule(Schedule schedule) {
    this.schedule = schedule;
  }

  /** Whether whatever the present schedule asks for a dataset version is over and published. */
  public boolean isDoneWith(long datasetVersion) {
    Considered last = considered;
    return last != null && last.datasetVersion >= datasetVersion && last.schedule.equals(schedule);
  }

  private void step() {
    publisher.repair();
    snapshots.poll(this::take);
    DatasetSnapshot snapshot = announced;
    if (snapshot == null) {
      return;
    }
    Schedule now = schedule;
    if (Schedule.isTrainable(snapshot)
        && now.isDue(
            DatasetFolder.rows(snapshot) - rowsAtLastRound,
            Duration.ofNanos(System.nanoTime() - lastRoundNs))) {
      // Announcements pile up during a round, and only the newest is worth training on.
      snapshots.readToEnd(this::take);
      snapshot = Objects.requireNonNull(announced);
      round(snapshot);
    }
    considered = new Considered(snapshot.getVersion(), now);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      DatasetSnapshot snapshot = Wire.SNAPSHOT.decode(record.value());
      boolean usable =
          snapshot.getPlantHash().equals(plant.spec().parameterHash()) && folder.holds(snapshot);
      if (usable) {
        announced = snapshot;
        if (DatasetFolder.rows(snapshot) < rowsAtLastRound) {
          // The dataset was started afresh.
          rowsAtLastRound = 0;
        }
      } else if (!warnedOfForeignDataset) {
        LOG.warn(
            "{} lacks the announced dataset version {}; train needs the same --data-dir as collect",
            folder.root(),
            snapshot.getVersion());
        warnedOfForeignDataset = true;
      }
    } catch (UnreadableRecordException e) {
      LOG.warn("skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
    }
  }

  private void round(DatasetSnapshot snapshot) {
    LOG.info(
        "training on dataset version {} ({} rows)",
        snapshot.getVersion(),
        DatasetFolder.rows(snapshot));
    if (trainer == null) {
      trainer = new Trainer(plant, search);
    }
    Verdict verdict =
        trainer.challenge(() -> publisher.inService().model(), folder, snapshot, () -> closing);
    ModelRecord.Builder winner = verdict.winner();
    if (winner == null) {
      LOG.info("no new model: {}", verdict.reason());
    } else {
      LOG.info(
          "published model {}: {}", publisher.publish(winner, verdict.reason()), verdict.reason());
    }
    rowsAtLastRound = DatasetFolder.rows(snapshot);
    lastRoundNs = System.nanoTime();
  }

  @Override
  public void checkHealth() {
    // Closing ends a round by an exception, which is no fault.
    if (!closing) {
      worker.checkHealth();
    }
  }

  @Override
  public void close() {
    closing = true;
    worker.close();
    snapshots.close();
    publisher.close();
  }
}

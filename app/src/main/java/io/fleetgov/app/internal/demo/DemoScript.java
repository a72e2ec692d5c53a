package io.fleetgov.app.internal.demo;

import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.trainer.internal.PoorModel;
import io.fleetgov.trainer.internal.Rollout;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.TrainerService;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What happens when in the demo's drive. Places are shares of the whole drive. */
final class DemoScript {
  private static final Logger LOG = LoggerFactory.getLogger(DemoScript.class);
  private static final double TRAINER_STARTS_AT = 0.1;
  private static final double FIRST_ROUND_AT = 0.35;
  private static final double SECOND_ROUND_AT = 0.6;

  /** The part of the drive that the shadow takes, and the canary likewise. */
  private static final double STAGE_LENGTH = 0.08;

  private static final double CANARY_SHARE = 0.2;
  private static final long LEAST_STAGE_SAMPLES = 100;

  private final Pipeline pipeline;
  private final DemoDrive drive;

  DemoScript(Pipeline pipeline, DemoDrive drive) {
    this.pipeline = pipeline;
    this.drive = drive;
  }

  /** Drives to the end, and returns the last version of the dataset. */
  DatasetSnapshot run(boolean withPoorCanary) {

    LOG.info(
        "a fleet of {} sets off, to send {} samples", drive.vehicles, drive.vehicles * drive.steps);
    drive.driveTo(TRAINER_STARTS_AT, () -> {});
    drive.awaitDecisions();
    StageRules rules = rules();
    TrainerService trainer = pipeline.startTrainer(rules);
    Runnable judging = () -> awaitVerdicts(trainer);
    OptionalLong poorVersion =
        withPoorCanary ? OptionalLong.of(forcePoorCanary(rules)) : OptionalLong.empty();

    drive.driveTo(FIRST_ROUND_AT, judging);
    train(trainer);
    drive.driveTo(SECOND_ROUND_AT, judging);
    if (isStillOnFactoryModel()) {
      train(trainer);
    }
    drive.driveTo(1, judging);
    poorVersion.ifPresent(this::requireRolledBack);
    standing()
        .getCandidates()
        .forEach(
            each ->
                LOG.info(
                    "the drive ended before model {} had passed its stages", each.getVersion()));
    return drive.awaitDataset().orElseThrow();
  }

  /** A short drive and a small fleet get through the stages too. */
  private StageRules rules() {
    double[] ranks =
        IntStream.range(0, drive.vehicles)
            .mapToDouble(i -> Lineup.canaryRank(SimulatedFleet.vehicleId(i)))
            .sorted()
            .toArray();
    // The canary needs a quorum of vehicles.
    int last = Math.min(drive.vehicles - 1, Math.max(Evidence.QUORUM - 1, drive.vehicles / 10));
    double share = Math.max(CANARY_SHARE, Math.min(1, (Math.floor(100 * ranks[last]) + 1) / 100));
    double inCanary =
        (double) Arrays.stream(ranks).filter(rank -> rank < share).count() / drive.vehicles;
    double stageSamples =
        drive.records.history.total().activeSamples() / TRAINER_STARTS_AT * STAGE_LENGTH;
    return StageRules.newBuilder()
        .setShadowSamples(Math.max(LEAST_STAGE_SAMPLES, Math.round(stageSamples)))
        .setCanarySamples(Math.max(LEAST_STAGE_SAMPLES, Math.round(stageSamples * inCanary)))
        .setStageS(0)
        .setCanaryShare(share)
        .setManual(false)
        .build();
  }

  private long forcePoorCanary(StageRules rules) {
    Release release =
        pipeline
            .publisher
            .publish(
                draft -> {
                  ModelRecord sound =
                      draft.catalog().record(draft.standing().getModelVersion()).orElseThrow();
                  draft
                      .withRules(rules)
                      .enter(
                          PoorModel.from(sound, pipeline.plant.spec()),
                          Stage.CANARY,
                          "drill: a poor model, forced past the offline gate and the shadow");
                })
            .orElseThrow();
    Rollout.announce(release);
    drive.awaitRelease();
    return Releases.subject(release);
  }

  private void requireRolledBack(long version) {
    if (Releases.modelHashes(standing()).containsKey(version)) {
      throw new IllegalStateException(
          "the drill's model "
              + version
              + " has not been rolled back; the drive may be too short or too steady to show its faults");
    }
  }

  private void train(TrainerService trainer) {
    Optional<DatasetSnapshot> dataset = drive.awaitDataset().filter(Schedule::isTrainable);
    if (dataset.isEmpty()) {
      LOG.info("too few trips so far to retrain on; raise --duration or --vehicles");
      return;
    }
    LOG.info("the fleet waits for the trainer");
    trainer.reschedule(Schedule.onNewRows(1));
    drive.await("the trainer", () -> trainer.isDoneWith(dataset.get().getVersion()));
    trainer.reschedule(Schedule.NEVER);
    drive.awaitRelease();
  }

  private void awaitVerdicts(TrainerService trainer) {
    if (!pipeline.onBoardModels.lineup().isSettled()) {
      drive.awaitDecisions();
      List<Long> decided = drive.records.summaries().positions();
      drive.await("the candidates' verdicts", () -> trainer.rollout().hasSettled(decided));
      drive.awaitRelease();
    }
  }

  private boolean isStillOnFactoryModel() {
    Release standing = standing();
    return standing.getCandidates().isEmpty()
        && pipeline
                .publisher
                .read()
                .record(standing.getModelVersion())
                .orElseThrow()
                .getTraining()
                .getDatasetVersion()
            == 0;
  }

  private Release standing() {
    return pipeline.publisher.read().standing();
  }
}

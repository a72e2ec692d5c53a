package io.fleetgov.trainer.internal;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.kafka.internal.summary.SummaryListener;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.schemas.UnreadableRecordException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the summaries, and promotes, withdraws and rolls back candidates. It has a thread of its
 * own, so that a rollback never waits for a round of training.
 */
public final class Rollout implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Rollout.class);
  private static final String NEW_RULES = "the stages follow the trainer's rules";
  private static final Duration REMINDER = Duration.ofMinutes(5);

  private final ModelPublisher publisher;
  private final StageRules rules;
  private final Consumer<ModelCatalog> onRelease;
  private final SummaryReader summaries;
  private final Evidence evidence;
  private final DriftWatch drift;
  private final Worker worker;
  private final Set<Candidate> announced = new HashSet<>();
  private Instant lastNews = Instant.now();
  private long highestReleaseSeen;
  private volatile List<Long> settledOffsets = List.of();

  private final SummaryListener listener =
      new SummaryListener() {
        @Override
        public void take(FleetSummary summary) {
          weigh(summary);
        }

        @Override
        public void unreadable(
            ConsumerRecord<byte[], byte[]> record, UnreadableRecordException why) {
          LOG.warn(
              "skipped offset {} of {}-{}: {}",
              record.offset(),
              record.topic(),
              record.partition(),
              why.getMessage());
        }
      };

  /**
   * Reads what the candidates have shown so far, and carries on from there.
   *
   * @param rules replace those of any candidate, whoever entered it
   * @param onRelease is told of the standing release, and of each later one
   */
  public Rollout(
      Cluster cluster,
      Plant plant,
      ModelPublisher publisher,
      StageRules rules,
      Consumer<ModelCatalog> onRelease) {

    this.publisher = publisher;
    this.rules = rules;
    this.onRelease = onRelease;
    takeOver(publisher, rules);
    evidence = new Evidence(plant.spec(), Releases.none());
    drift = new DriftWatch(plant.spec());
    follow(publisher.read());
    summaries =
        new SummaryReader(
            cluster, plant, evidence.since().orElseGet(Instant::now), Level.FIVE_SECONDS);
    // A canary's bad turn must not be thinned out by a long good spell before it.
    summaries.readBefore(Instant.now().minusSeconds(60), listener);
    summaries.readToEnd(listener);
    worker = Worker.startPatient("rollout", this::step);
  }

  /** Logs a release that this process has made. */
  public static void announce(Release release) {
    LOG.info(
        "release {}: {}: {}", release.getNumber(), Releases.headline(release), release.getReason());
  }

  public Optional<DriftWatch.Reading> drift() {
    return drift.latest();
  }

  /**
   * Whether all that follows from the decisions before these offsets, by partition, is published.
   */
  public boolean hasSettled(List<Long> offsets) {
    return TopicReader.covers(settledOffsets, offsets);
  }

  /** Takes a turn at writing even if nothing changes, so that wrong keys show at the start. */
  private static void takeOver(ModelPublisher publisher, StageRules rules) {
    publisher
        .publish(
            draft -> {
              draft.requireKnownHistory();
              Release standing = draft.standing();
              if (!publisher.hasSignedStanding()) {
                draft.withRules(rules).renew("signed with a new key");
              } else if (!standing.getCandidates().isEmpty()
                  && !standing.getRules().equals(rules)) {
                draft.withRules(rules).renew(NEW_RULES);
              }
            })
        .ifPresent(Rollout::announce);
  }

  private void step() {
    publisher.repair();
    publisher.repairPackage();
    follow(publisher.follow());
    summaries.poll(listener);
    Optional<Consumer<ReleaseDraft>> change = nextChange();
    if (change.isEmpty()) {
      settledOffsets = summaries.positions();
      return;
    }
    Release judged = evidence.release();
    publisher
        .publish(
            draft -> {
              if (draft.standing().equals(judged)) {
                change.get().accept(draft);
              }
            })
        .ifPresent(Rollout::announce);
  }

  private void follow(ModelCatalog catalog) {
    Release standing = catalog.standing();
    if (!standing.equals(evidence.release())) {
      evidence.follow(standing);
      announced.retainAll(standing.getCandidates());
      lastNews = Instant.now();
      long version = standing.getModelVersion();
      drift.watch(version, catalog.record(version).map(ModelRecord::getScores).orElse(Map.of()));
      onRelease.accept(catalog);
    }
  }

  private void weigh(FleetSummary summary) {
    long release = summary.governor().release();
    if (release > Math.max(highestReleaseSeen, evidence.release().getNumber())) {
      // A governor has heard of a release sooner, and these frames may count for its candidates.
      follow(publisher.read());
      highestReleaseSeen = release;
    }
    evidence.add(summary);
    drift.add(summary);
  }

  /** Failures come before promotions, and the canary before the newest candidate in the shadow. */
  private Optional<Consumer<ReleaseDraft>> nextChange() {
    Release release = evidence.release();
    if (release.getEvent() == ReleaseEvent.SHADOWED && !release.getRules().equals(rules)) {
      return Optional.of(draft -> draft.withRules(rules).renew(NEW_RULES));
    }
    Instant now = Instant.now();
    Map<Candidate, Assessment> assessed = new HashMap<>();
    List<Candidate> candidates =
        release.getCandidates().stream()
            .sorted(
                Comparator.comparing(Candidate::getStage)
                    .thenComparingLong(Candidate::getVersion)
                    .reversed())
            .toList();
    for (Candidate candidate : candidates) {
      Assessment assessment =
          assessed.computeIfAbsent(candidate, each -> evidence.assess(each, now));
      if (assessment.outcome() == Assessment.Outcome.FAILED) {
        return Optional.of(draft -> draft.withdraw(candidate.getVersion(), assessment.reason()));
      } else if (candidate.getVersion() < release.getModelVersion()) {
        // The offline gate never held it against this model.
        return Optional.of(
            draft -> draft.withdraw(candidate.getVersion(), "a newer model is in service"));
      }
    }
    boolean remind = now.isAfter(lastNews.plus(REMINDER));
    for (Candidate candidate : candidates) {
      Assessment assessment =
          assessed.computeIfAbsent(candidate, each -> evidence.assess(each, now));
      boolean hasRoom = candidate.getStage() == Stage.CANARY || Releases.canary(release).isEmpty();
      if (assessment.outcome() == Assessment.Outcome.PASSED && hasRoom) {
        if (!Releases.needsApproval(release) && !rules.getManual()) {
          return Optional.of(draft -> draft.promote(candidate.getVersion(), assessment.reason()));
        } else if (announced.add(candidate)) {
          LOG.info(
              "model {} has passed, and waits for 'models promote': {}",
              candidate.getVersion(),
              assessment.reason());
        }
      } else if (remind && assessment.outcome() == Assessment.Outcome.WAITING) {
        lastNews = now;
        LOG.info("model {} still waits: {}", candidate.getVersion(), assessment.reason());
      }
    }
    return Optional.empty();
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.close();
    summaries.close();
  }
}

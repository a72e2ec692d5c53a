package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.ModelReference;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The next release, as one change to the standing one. A change that the standing release does not
 * allow throws {@link BadInputException}.
 */
public final class ReleaseDraft {
  private static final int MAX_PREDECESSORS = 10;

  private final ModelCatalog catalog;
  private final Release standing;
  private final Release.Builder next;
  private final List<Candidate> candidates;
  private final Map<String, byte[]> newModels = new HashMap<>();
  private boolean changed;

  public ReleaseDraft(ModelCatalog catalog, PlantSpec plant) {
    this.catalog = catalog;
    standing = catalog.standing();
    candidates = new ArrayList<>(standing.getCandidates());
    next =
        Release.newBuilder(standing)
            .setNumber(catalog.nextReleaseNumber())
            .setCreated(Instant.now())
            .setPlantId(plant.id())
            .setPlantHash(plant.parameterHash());
  }

  public ModelCatalog catalog() {
    return catalog;
  }

  public Release standing() {
    return standing;
  }

  /** Refuses to build on nothing where there is only a lack of the right key. */
  public void requireKnownHistory() {
    Set<Refusal.Kind> refused = catalog.refusals().keySet();
    if (standing.getNumber() == 0
        && (refused.contains(Refusal.Kind.UNKNOWN_KEY)
            || refused.contains(Refusal.Kind.UNSIGNED))) {
      // A first release would take the model away from every vehicle that trusts both keys.
      throw new BadInputException(
          Topics.MODELS
              + " has releases, but none that is signed by a key given here; add the key that signed them as "
              + UserOption.PUBLIC_KEY
              + ", or "
              + UserOption.ALLOW_UNSIGNED
              + " to take over unsigned ones");
    }
  }

  /** Goes with a change, and is none by itself. */
  public ReleaseDraft withRules(StageRules rules) {
    next.setRules(rules);
    return this;
  }

  /** Goes with a change too. While held, the trainer promotes nothing. */
  public ReleaseDraft held(boolean held) {
    next.setHeld(held);
    return this;
  }

  /** Puts a new model straight in service, past every stage. */
  public void deploy(ModelRecord.Builder model, String reason) {
    long version = catalog.nextVersion();
    serve(version, addModel(model, version));
    finish(ReleaseEvent.DEPLOYED, version, reason);
  }

  /** Makes a new model a candidate. */
  public void enter(ModelRecord.Builder model, Stage stage, String reason) {
    if (candidates.size() == Releases.MAX_CANDIDATES) {
      throw new BadInputException(
          "three candidates are waiting already; withdraw one with '"
              + UserOption.WITHDRAW_CANDIDATE
              + "'");
    }
    long version = catalog.nextVersion();
    place(version, addModel(model, version), stage);
    finish(
        stage == Stage.SHADOW ? ReleaseEvent.SHADOWED : ReleaseEvent.CANARY_STARTED,
        version,
        reason);
  }

  /**
   * Moves a candidate on by one stage: from the shadow to the canary, or from there to the fleet.
   */
  public void promote(long version, String reason) {
    Candidate candidate = remove(version);
    if (candidate.getStage() == Stage.SHADOW) {
      place(version, candidate.getModelSha256(), Stage.CANARY);
      finish(ReleaseEvent.CANARY_STARTED, version, reason);
    } else {
      serve(version, candidate.getModelSha256());
      finish(ReleaseEvent.PROMOTED, version, reason);
    }
  }

  /** Ends a candidate's way. For the canary, whose vehicles go back, that is a rollback. */
  public void withdraw(long version, String reason) {
    boolean served = remove(version).getStage() == Stage.CANARY;
    finish(served ? ReleaseEvent.ROLLED_BACK : ReleaseEvent.WITHDRAWN, version, reason);
  }

  /** Puts the whole fleet, the canary's vehicles too, on a model that it has had; 0 is none. */
  public void rollBackTo(long version, String reason) {
    boolean hasServed =
        catalog.releases().stream()
            .anyMatch(
                release ->
                    release.getModelVersion() == version
                        || release.getPredecessors().stream()
                            .anyMatch(earlier -> earlier.getVersion() == version));
    if (version != 0 && !(hasServed && catalog.record(version).isPresent())) {
      throw new BadInputException(
          "model "
              + version
              + " has never been in service, as far as the given keys show; see 'models list'");
    }
    boolean hadCanary = candidates.removeIf(each -> each.getStage() == Stage.CANARY);
    boolean sameModel = version == standing.getModelVersion();
    if (sameModel && !hadCanary && standing.getNumber() > 0) {
      throw new BadInputException("the whole fleet is on " + Text.model(version) + " already");
    }
    serve(version, catalog.hashOf(version));
    long taken =
        sameModel
            ? Releases.canary(standing).map(Candidate::getVersion).orElse(version)
            : standing.getModelVersion();
    finish(ReleaseEvent.ROLLED_BACK, taken, reason);
  }

  /** The same models again, for other signatures or rules. */
  public void renew(String reason) {
    finish(ReleaseEvent.RENEWED, standing.getModelVersion(), reason);
  }

  public Optional<Release> release() {
    return changed
        ? Optional.of(next.setCandidates(candidates).setPredecessors(predecessors()).build())
        : Optional.empty();
  }

  private List<ModelReference> predecessors() {
    List<Long> earlier =
        Releases.line(catalog.releases()).stream()
            .takeWhile(version -> version != next.getModelVersion())
            .filter(version -> catalog.record(version).isPresent())
            .toList();
    return earlier.stream()
        .skip(Math.max(0, earlier.size() - MAX_PREDECESSORS))
        .map(version -> new ModelReference(version, catalog.hashOf(version)))
        .toList();
  }

  /** Records' values by their keys. */
  public Map<String, byte[]> newModels() {
    return newModels;
  }

  private String addModel(ModelRecord.Builder model, long version) {
    byte[] value = Wire.MODEL.encode(model.setVersion(version).build());
    if (value.length > ModelCatalog.MAX_RECORD_BYTES) {
      throw new BadInputException(
          Text.format(
              "the model takes %.1f MiB, but vehicles read at most %d; make it smaller",
              value.length / 1048576.0, ModelCatalog.MAX_RECORD_BYTES >> 20));
    }
    newModels.put(ModelCatalog.MODEL_PREFIX + version, value);
    return Sha256.of(value);
  }

  private void serve(long version, String sha256) {
    if (version != standing.getModelVersion()) {
      // What the candidates have shown so far was against another model.
      candidates.replaceAll(
          each -> fromNow(each.getVersion(), each.getModelSha256(), each.getStage()));
    }
    next.setModelVersion(version).setModelSha256(sha256);
  }

  private void place(long version, String sha256, Stage stage) {
    Optional<Candidate> canary = Releases.canary(standing);
    if (stage == Stage.CANARY && canary.isPresent()) {
      throw new BadInputException(
          "model "
              + canary.get().getVersion()
              + " is the canary; promote it or roll it back first");
    }
    candidates.add(fromNow(version, sha256, stage));
  }

  private Candidate fromNow(long version, String sha256, Stage stage) {
    return new Candidate(version, sha256, stage, next.getNumber(), next.getCreated());
  }

  private Candidate remove(long version) {
    Candidate candidate = Releases.requireCandidate(standing, version);
    candidates.remove(candidate);
    return candidate;
  }

  private void finish(ReleaseEvent event, long subject, String reason) {
    if (changed) {
      throw new IllegalStateException("a release makes one change");
    }
    changed = true;
    next.setEvent(event).setSubjectVersion(subject).setReason(reason);
  }
}

package io.fleetgov.fleet.internal.stages;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.schemas.internal.UserOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.IntSupplier;

/** What the fleet's decisions have shown of one candidate in its present stage. */
final class Trial {
  /** A canary is rolled back on a tenth of its samples if it is this far past a limit. */
  private static final double GLARING = 10;

  private final PlantSpec plant;
  private final Candidate candidate;
  private final TrialSums whole;

  /** Begun anew at each stage's worth of samples, or a long good spell would hide a bad turn. */
  private TrialSums recent;

  private long samplesSinceALook;

  Trial(PlantSpec plant, Candidate candidate) {
    this.plant = plant;
    this.candidate = candidate;
    whole = new TrialSums(plant);
    recent = new TrialSums(plant);
  }

  void add(FleetSummary more, Release release, IntSupplier quorum) {
    // A look goes through every vehicle, so it is not taken at each summary.
    if (isCanary() && samplesSinceALook >= needed(release.getRules()) / GLARING) {
      samplesSinceALook = 0;
      renewRecent(release.getRules(), quorum.getAsInt());
    }
    more.vehicles()
        .forEach(
            (id, vehicle) -> {
              for (Summary.Part part : vehicle.summary.parts()) {
                if (part.circumstances.release() >= candidate.getSinceRelease()
                    && part.circumstances.fleetVersion() == release.getModelVersion()) {
                  part.comparison(candidate.getVersion())
                      .ifPresent(models -> add(entryOf(id, part, models)));
                }
              }
            });
  }

  private void add(TrialSums.Entry entry) {
    whole.add(entry);
    if (isCanary()) {
      samplesSinceALook += entry.counts() ? entry.models().own().activeSamples() : 0;
      recent.add(entry);
    }
  }

  /** {@code quorum} is the number of vehicles that must bear a verdict out. */
  Assessment assess(StageRules rules, int quorum, Instant now) {
    long needed = needed(rules);
    long samples = whole.samples(quorum);
    Optional<String> loss = samples >= needed ? whole.appliedLoss(quorum, 1) : Optional.empty();
    // A canary that runs on too few vehicles to pass can still fail, as it would in the shadow.
    if (samples >= needed || whole.samplesCompared(quorum) >= rules.getShadowSamples()) {
      loss = loss.or(() -> whole.loss(quorum, 1));
    }
    loss = loss.or(() -> glaringLoss(rules, quorum));
    if (loss.isPresent()) {
      return new Assessment(Assessment.Outcome.FAILED, samples, loss.get());
    }
    Optional<String> wait =
        samples < needed
            ? Optional.of(shortfall(samples, needed, quorum))
            : whole
                .doubt(quorum)
                .map(doubt -> "its few vehicles disagree, and some show " + doubt)
                .or(() -> timeLeft(rules, now));
    return wait.map(why -> new Assessment(Assessment.Outcome.WAITING, samples, why))
        .orElseGet(
            () -> new Assessment(Assessment.Outcome.PASSED, samples, whole.describe(quorum)));
  }

  private TrialSums.Entry entryOf(String vehicleId, Summary.Part part, Comparison models) {
    boolean inCanary = part.circumstances.servedVersion() == candidate.getVersion();
    // A canary has proved nothing on a vehicle that has yet to take it.
    boolean upToDate = part.circumstances.vehicleRelease() >= candidate.getSinceRelease();
    // Where nothing is admissible, a violation says nothing of the model.
    boolean appliedCounts = isCanary() && upToDate && !part.circumstances.held();
    return new TrialSums.Entry(
        vehicleId,
        !isCanary() || (inCanary && upToDate),
        inCanary,
        models.own().hasRbar() && !models.inService().hasRbar(),
        models,
        appliedCounts ? part.applied() : null);
  }

  private void renewRecent(StageRules rules, int quorum) {
    if (recent.samples(quorum) >= needed(rules) && glaringLoss(rules, quorum).isEmpty()) {
      recent = new TrialSums(plant);
    }
  }

  /**
   * The shadow of the whole fleet counts here, so a poor model need not wait for its own vehicles.
   */
  private Optional<String> glaringLoss(StageRules rules, int quorum) {
    double least = needed(rules) / GLARING;
    Optional<String> loss =
        recent.samples(quorum) >= least ? recent.appliedLoss(quorum, GLARING) : Optional.empty();
    return loss.or(
        () ->
            recent.samplesCompared(quorum) >= least
                ? recent.loss(quorum, GLARING)
                : Optional.empty());
  }

  private Optional<String> timeLeft(StageRules rules, Instant now) {
    double secondsLeft =
        rules.getStageS() - Duration.between(candidate.getSince(), now).toMillis() / 1e3;
    return secondsLeft > 0 && rules.getStageS() > 0
        ? Optional.of(Text.format("its stage lasts another %.0f s", Math.ceil(secondsLeft)))
        : Optional.empty();
  }

  private String shortfall(long samples, long needed, int quorum) {
    if (whole.vehicles() >= quorum || whole.samplesCompared(1) == 0) {
      return Text.format(
          "it has %d of %d samples%s",
          samples, needed, isCanary() ? " from vehicles that run it" : "");
    } else if (!isCanary()) {
      return Text.format(
          "it has samples from %d of the %d vehicles that it needs", whole.vehicles(), quorum);
    }
    return (whole.vehicles() == 0
            ? "no vehicle that reports runs it yet"
            : Text.format(
                "it runs on %d of the %d vehicles that it needs", whole.vehicles(), quorum))
        + "; a small fleet needs a larger "
        + UserOption.CANARY_SHARE;
  }

  private long needed(StageRules rules) {
    return isCanary() ? rules.getCanarySamples() : rules.getShadowSamples();
  }

  private boolean isCanary() {
    return candidate.getStage() == Stage.CANARY;
  }
}

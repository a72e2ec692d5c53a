package io.fleetgov.trainer.internal.rollout;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** What the fleet's decisions have shown of one candidate in its present stage. */
final class Trial {
  /** A canary is rolled back on a tenth of its samples if it is this far past a limit. */
  private static final double GLARING = 10;

  private final PlantSpec plant;
  private final Candidate candidate;
  private final TrialSums whole;

  /** Begun anew at each stage's worth of samples, or a long good spell would hide a bad turn. */
  private TrialSums recent;

  private boolean heardFromOthers;

  Trial(PlantSpec plant, Candidate candidate) {
    this.plant = plant;
    this.candidate = candidate;
    whole = new TrialSums(plant, candidate.getVersion());
    recent = new TrialSums(plant, candidate.getVersion());
  }

  /** Takes a labelled frame. */
  void add(DecisionFrame frame, StageRules rules) {
    if (frame.getRelease() < candidate.getSinceRelease()) {
      return;
    }
    heardFromOthers |= frame.getModelVersion() != candidate.getVersion();
    // A canary has proved nothing on a vehicle that has yet to take it.
    if (isCanary() && frame.getVehicleRelease() < candidate.getSinceRelease()) {
      return;
    }
    if (recent.samples() >= needed(rules) && recent.loss(GLARING).isEmpty()) {
      recent = new TrialSums(plant, candidate.getVersion());
    }
    whole.add(frame, candidate.getStage());
    recent.add(frame, candidate.getStage());
  }

  Assessment assess(StageRules rules, Instant now) {
    long needed = needed(rules);
    long samples = whole.samples();
    Optional<String> loss = samples >= needed ? whole.loss(1) : Optional.empty();
    if (loss.isEmpty() && isCanary() && recent.samples() >= needed / GLARING) {
      loss = recent.loss(GLARING);
    }
    if (loss.isPresent()) {
      return new Assessment(Assessment.Outcome.FAILED, samples, loss.get());
    }
    if (samples < needed) {
      return new Assessment(Assessment.Outcome.WAITING, samples, shortfall(needed));
    }
    double secondsLeft =
        rules.getStageS() - Duration.between(candidate.getSince(), now).toMillis() / 1e3;
    return secondsLeft > 0 && rules.getStageS() > 0
        ? new Assessment(
            Assessment.Outcome.WAITING,
            samples,
            Text.format("its stage lasts another %.0f s", Math.ceil(secondsLeft)))
        : new Assessment(Assessment.Outcome.PASSED, samples, whole.describe());
  }

  private String shortfall(long needed) {
    if (isCanary() && whole.samples() == 0 && heardFromOthers) {
      return "no vehicle that reports runs it yet; a small fleet needs a larger --canary-share";
    }
    return Text.format(
        "it has %d of %d samples%s",
        whole.samples(), needed, isCanary() ? " from vehicles that run it" : "");
  }

  private long needed(StageRules rules) {
    return isCanary() ? rules.getCanarySamples() : rules.getShadowSamples();
  }

  private boolean isCanary() {
    return candidate.getStage() == Stage.CANARY;
  }
}

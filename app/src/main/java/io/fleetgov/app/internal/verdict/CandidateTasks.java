package io.fleetgov.app.internal.verdict;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the candidates, and a pause in promotions, ask of an operator. */
final class CandidateTasks {
  private CandidateTasks() {}

  static List<Finding> of(Release standing, Map<Candidate, Assessment> candidates) {
    List<Finding> tasks = new ArrayList<>();
    candidates.forEach(
        (each, assessment) -> taskOf(standing, each, assessment).ifPresent(tasks::add));
    if (standing.getHeld()) {
      tasks.add(
          new Finding(
              Tone.WATCH,
              "Automatic promotion is paused after a rollback, until you promote a model yourself."));
    }
    return tasks;
  }

  private static Optional<Finding> taskOf(
      Release standing, Candidate candidate, Assessment assessment) {
    long version = candidate.getVersion();
    boolean isCanary = candidate.getStage() == Stage.CANARY;
    if (assessment.outcome() == Assessment.Outcome.FAILED) {
      return Optional.of(
          Finding.of(
              isCanary ? Tone.ACT : Tone.WATCH,
              "Model %d has failed its stage. If no trainer runs to take it back, run 'fleetgov models rollback --candidate %d --signing-key FILE'.",
              version,
              version));
    } else if (assessment.reason().endsWith(UserOption.CANARY_SHARE.toString())) {
      return Optional.of(
          Finding.of(
              Tone.WATCH,
              "Model %d cannot pass until more vehicles run it. If none will, raise train's --canary-share, or run 'fleetgov models promote %d --force --signing-key FILE'.",
              version,
              version));
    } else if (assessment.outcome() == Assessment.Outcome.WAITING && assessment.samples() == 0) {
      return Optional.of(
          Finding.of(
              Tone.PLAIN,
              "Model %d waits for new telemetry, since only samples that come during its stage count.",
              version));
    } else if (assessment.outcome() == Assessment.Outcome.WAITING
        || (!isCanary && Releases.canary(standing).isPresent())) {
      return Optional.empty();
    }
    return Optional.of(
        Releases.needsApproval(standing)
            ? Finding.of(
                Tone.ACT,
                "Model %d has passed, and waits for your approval. To send it to the %s, run 'fleetgov models promote %d --signing-key FILE'.",
                version,
                isCanary ? "whole fleet" : "canary",
                version)
            : Finding.of(
                Tone.WATCH,
                "Model %d has passed. If it is not promoted soon, no trainer is running.",
                version));
  }
}

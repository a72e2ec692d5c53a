package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.fleet.internal.stages.Evidence;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "promote",
    description = "Move a candidate that has passed its stage on to the next.",
    footer = "fleetgov models promote 2 --signing-key fleet.key")
final class PromoteCommand implements Runnable {
  @Parameters(
      paramLabel = "VERSION",
      arity = "0..1",
      description = "The candidate (default: the only one).")
  @Nullable Long version;

  @Option(
      names = "--force",
      description = "Promote it even if it has not passed. The history says so.")
  boolean force;

  @Mixin ReleaseOptions release;

  @Override
  public void run() {
    SigningOptions.Keys keys = release.signing.read();
    Cluster cluster = release.kafka.reach();
    Evidence evidence =
        ModelOverview.read(cluster, release.chosen.plant(), keys.trust()).evidence();
    Candidate candidate = choose(evidence.release());
    Assessment assessment = evidence.assess(candidate, Instant.now());
    boolean passed = assessment.outcome() == Assessment.Outcome.PASSED;
    if (!passed && !force) {
      throw new BadInputException(
          "model "
              + candidate.getVersion()
              + " has not passed its stage: "
              + assessment.reason()
              + "; --force promotes it anyway");
    }
    String reason =
        release.reason(
            (passed ? "approved" : "forced") + " by an operator (" + assessment.reason() + ")");
    release.publish(
        cluster,
        keys,
        draft -> {
          if (!draft.standing().getCandidates().contains(candidate)) {
            throw new BadInputException(
                "model " + candidate.getVersion() + " has moved meanwhile; see 'models list'");
          }
          draft.held(false).promote(candidate.getVersion(), reason);
        });
  }

  private Candidate choose(Release standing) {
    List<Candidate> candidates = standing.getCandidates();
    if (version != null) {
      return Releases.requireCandidate(standing, version);
    } else if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw new BadInputException(
        candidates.isEmpty()
            ? "there is no candidate; see 'models list'"
            : "name one of the candidates "
                + candidates.stream().map(Candidate::getVersion).toList());
  }
}

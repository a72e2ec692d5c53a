package io.fleetgov.app.internal.verdict;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.fleet.internal.summary.Comparison;
import io.fleetgov.fleet.internal.summary.Performance;
import io.fleetgov.fleet.internal.summary.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;

/** Where the newest model stands: how it compares, and which stage it is in. */
final class Lineage {
  private final PlantSpec plant;
  final List<Release> releases;
  private final Release standing;
  private final Map<Candidate, Assessment> candidates = new LinkedHashMap<>();

  /** {@code releases} is the history, the standing release last. */
  Lineage(PlantSpec plant, List<Release> releases, Function<Candidate, Assessment> assessor) {
    this.plant = plant;
    this.releases = List.copyOf(releases);
    standing = releases.isEmpty() ? Releases.none() : releases.get(releases.size() - 1);
    standing.getCandidates().forEach(each -> candidates.put(each, assessor.apply(each)));
  }

  Answer answer(Summary decided) {
    long subject = subject();
    if (subject == 0) {
      return decided.decidedByVersion().keySet().stream().allMatch(version -> version == 0)
          ? Tracking.withNoModel("No trusted release names a model")
          : new Answer(
              Tracking.QUESTION,
              "Not known.",
              new Finding(
                  Tone.WATCH,
                  "The decisions name a model that no trusted release does. Check --public-key."));
    }
    long inService = standing.getModelVersion();
    Map<Comparison.Pair, Comparison> pairs = decided.comparisons();
    Optional<Tracking> overNoNetwork =
        Optional.ofNullable(pairs.get(new Comparison.Pair(0, inService)))
            .map(both -> tracking(inService, both.inService(), 0, both.own()))
            .filter(Tracking::hasEnough);
    Optional<Tracking> overOlder =
        pairs.entrySet().stream()
            .filter(pair -> pair.getKey().version() == subject)
            // A candidate outlives a rollback, and must then beat the model that has come back.
            .filter(pair -> candidates.isEmpty() || pair.getKey().inService() == inService)
            .reduce((earlier, later) -> later)
            .map(
                pair ->
                    tracking(
                        subject,
                        pair.getValue().own(),
                        pair.getKey().inService(),
                        pair.getValue().inService()));
    Optional<Tracking> lead = overOlder.or(() -> overNoNetwork.filter(any -> subject == inService));
    Answer answer =
        lead.map(Tracking::answer)
            .orElseGet(
                () ->
                    new Answer(
                        Tracking.QUESTION,
                        "Not known from these samples.",
                        Finding.of(
                            Tone.PLAIN,
                            "Too few of them were decided by both %s and another.",
                            Text.model(subject))))
            .with(List.of(new Finding(Tone.PLAIN, stageOf(subject))))
            // Beating an older model says little if the one in service is no better than none.
            .with(
                overNoNetwork
                    .filter(
                        each -> !lead.equals(overNoNetwork) && each.answer().tone() != Tone.GOOD)
                    .map(Tracking::commands)
                    .stream()
                    .toList());
    return underStages(answer, subject);
  }

  List<Finding> tasks() {
    return CandidateTasks.of(standing, candidates);
  }

  /** The canary, since vehicles run it, or else the newest model. */
  private long subject() {
    return Releases.canary(standing)
        .map(Candidate::getVersion)
        .orElseGet(
            () ->
                LongStream.concat(
                        standing.getCandidates().stream().mapToLong(Candidate::getVersion),
                        releases.stream()
                            .filter(any -> candidates.isEmpty())
                            .flatMapToLong(
                                each ->
                                    LongStream.of(Releases.subject(each), each.getModelVersion())))
                    .max()
                    .orElse(0));
  }

  /** The stages weigh more than the command, and no one vehicle, so they have the last word. */
  private Answer underStages(Answer answer, long version) {
    Assessment.Outcome outcome =
        Releases.candidate(standing, version)
            .map(candidates::get)
            .map(Assessment::outcome)
            .orElse(null);
    boolean isGone = outcome == null && version != standing.getModelVersion();
    if (isGone || outcome == Assessment.Outcome.FAILED) {
      String reply =
          Text.format(
              isGone ? "Model %d was taken back." : "No, model %d has failed its stage.", version);
      return new Answer(answer.question(), reply, Tone.WATCH, answer.findings());
    }
    return outcome == Assessment.Outcome.WAITING
        ? new Answer(
            answer.question(),
            answer.reply().replace("Yes,", "So far,"),
            answer.tone(),
            answer.findings())
        : answer;
  }

  private String stageOf(long version) {
    String name = Wording.capital(Text.model(version));
    String serving = Text.model(standing.getModelVersion());
    if (version == standing.getModelVersion()) {
      return name + " is in service.";
    }
    for (Map.Entry<Candidate, Assessment> each : candidates.entrySet()) {
      if (each.getKey().getVersion() == version) {
        String reason = each.getValue().reason();
        return name
            + (each.getKey().getStage() == Stage.CANARY
                ? " is the canary, which some vehicles run"
                : " is in the shadow, where it drives no vehicle")
            + switch (each.getValue().outcome()) {
              case PASSED -> ", and has passed.";
              case FAILED -> ", and has failed (" + reason + ").";
              case WAITING -> "; " + reason + ".";
            }
            + " "
            + Wording.capital(serving)
            + " is in service.";
      }
    }

    return releases.stream()
        .filter(each -> Releases.subject(each) == version)
        .reduce((earlier, later) -> later)
        .filter(
            last ->
                Set.of(ReleaseEvent.WITHDRAWN, ReleaseEvent.ROLLED_BACK).contains(last.getEvent()))
        .map(
            last ->
                Text.format(
                    "%s was %s (%s), and %s is in service.",
                    name,
                    last.getEvent() == ReleaseEvent.WITHDRAWN ? "withdrawn" : "rolled back",
                    last.getReason(),
                    serving))
        .orElse(name + " was taken back, and " + serving + " is in service.");
  }

  private Tracking tracking(long version, Performance own, long rival, Performance other) {
    return new Tracking(plant, Wording.model(version), own, Wording.model(rival), other);
  }
}

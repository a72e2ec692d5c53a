package io.fleetgov.app.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Frames;
import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.stages.Assessment;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.fleet.internal.summary.Sighting;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The sentences and tones that decisions and releases come to. */
class FleetVerdictTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final Model SOUND = Model.baseline(SPEC);

  /** With no caution, its proposals overshoot. */
  private static final Model RASH = SOUND.withMbar(-10, -1e4, 0);

  private static final Assessment WAITING =
      new Assessment(Assessment.Outcome.WAITING, 5, "it has 5 of 9 samples");
  private static final Assessment PASSED = new Assessment(Assessment.Outcome.PASSED, 9, "no loss");
  private static final Assessment FAILED =
      new Assessment(Assessment.Outcome.FAILED, 9, "it stalls");

  @Test
  void withNoSamplesNothingIsCalledSafe() {
    assertThat(replies(on(history()).under(lineage(PASSED))))
        .containsExactly("Not known yet.", "There is none.", "Nothing.");
  }

  @Test
  void whatTheGuardCaughtIsNeitherUnsafeNorRed() {
    Verdict verdict = on(history(decided(rising("car", 150), RASH, SOUND))).under(lineage(PASSED));
    assertThat(verdict.lines().get(0))
        .startsWith("Is anything unsafe? No. The telemetry shows no broken limit in 300 samples.")
        .contains("caught 300 that would have broken a limit");
    assertThat(verdict.toJson().toString()).doesNotContain("\"act\"");
  }

  @Test
  void aViolationIsRedAndNamesItsVehicleAsText() {
    Verdict verdict =
        on(history(
                decided(rising("car", 150), SOUND, SOUND),
                decided(rising("bus\n\033[2J", 250), SOUND, SOUND)))
            .under(lineage(PASSED));
    assertThat(verdict.answers()).map(Answer::tone).containsExactly(Tone.ACT, Tone.WATCH, Tone.ACT);
    assertThat(verdict.lines().get(0)).contains("Yes. A limit was broken in 300 of 600 samples.");
    assertThat(verdict.lines().get(2))
        .contains("why 'bus??[2J' broke a limit")
        .doesNotContain("car", "faulty");
  }

  @Test
  void samplesThatWereNotJudgedNeverMakeANo() {
    TelemetryFrame wild = rising("car", 150);
    wild.setPreviousA(Collections.nCopies(300, 9_000.0));
    DecisionFrame sound = decided(rising("bus", 150), SOUND, SOUND);
    Answer model = Tracking.withNoModel("None");
    assertThat(
            List.of(
                on(history(sound, decided(wild, SOUND, SOUND))).under(model),
                on(history(sound)).withBacklog(1, 0, Instant.EPOCH).under(model),
                on(history(sound)).withBacklog(1, 2, Instant.ofEpochSecond(600)).under(model),
                on(history(sound)).withLostRecords(0, 1).under(model),
                on(history(sound)).withBacklog(5_000, 2, Instant.EPOCH).under(model),
                LogVerdict.of(SPEC, history(sound).total(), 1, false),
                on(history(sound)).withBacklog(10, 2, Instant.EPOCH).under(model)))
        .map(verdict -> replies(verdict).get(0) + " " + replies(verdict).get(2))
        .containsExactly(
            "Not for certain. Nothing urgent.",
            "Not for certain. One thing.",
            "Not for certain. One thing.",
            "Not for certain. Nothing.",
            "Not for certain. Nothing urgent.",
            "Not for certain. Nothing urgent.",
            "No. Nothing.");
  }

  @Test
  void aCandidateIsJudgedAgainstTheModelInServiceAndTheStagesHaveTheLastWord() {
    Release shadow = release(Stage.SHADOW, false);
    assertThat(modelReply(0.1, 0.01, lineage(PASSED, shadow)))
        .isEqualTo("Yes, model 2 is better than model 1.");
    assertThat(modelReply(0.1, 0.01, lineage(WAITING, shadow)))
        .isEqualTo("So far, model 2 is better than model 1.");
    assertThat(modelReply(0.1, 0.01, lineage(FAILED, shadow)))
        .isEqualTo("No, model 2 has failed its stage.");
    assertThat(modelReply(0.01, 0.1, lineage(WAITING, shadow)))
        .isEqualTo("No, model 2 is worse than model 1.");
    assertThat(modelReply(0.105, 0.1, lineage(WAITING, shadow)))
        .isEqualTo("Model 2 is about as good as model 1.");
    assertThat(replies(on(history()).under(lineage(WAITING, shadow))).get(1))
        .isEqualTo("Not known from these samples.");
  }

  @Test
  void anApproverIsToldWhatIsInServiceAndWhatTheGuardHasToCatch() {
    Verdict verdict =
        on(history(decided(rising("car", 150), SOUND, RASH)))
            .under(lineage(PASSED, release(Stage.SHADOW, true)));
    assertThat(verdict.lines().get(1))
        .contains("proposals: 300 against 0.", "Model 1 is in service.");
  }

  @Test
  void aModelThatWasRolledBackIsNeverCalledBetter() {
    Release back =
        Release.newBuilder(Releases.none())
            .setModelVersion(1)
            .setSubjectVersion(2)
            .setNumber(2)
            .setEvent(ReleaseEvent.ROLLED_BACK)
            .setReason("slow on hills")
            .setHeld(true)
            .build();
    Verdict verdict =
        on(history(withGaps(0.1, 0.01))).under(lineage(PASSED, release(Stage.CANARY, false), back));
    assertThat(verdict.lines().get(1))
        .contains(
            "Model 2 was taken back.",
            "Model 2 was rolled back (slow on hills), and model 1 is in service.");
    assertThat(verdict.lines().get(2)).contains("Nothing urgent.", "paused after a rollback");
  }

  @Test
  void onlyAnApprovalOrAFailedCanaryIsRed() {
    assertThat(lineage(PASSED, release(Stage.SHADOW, true)).tasks())
        .singleElement()
        .matches(
            task ->
                task.tone() == Tone.ACT
                    && task.text().contains("'fleetgov models promote 2 --signing-key FILE'"));
    assertThat(lineage(FAILED, release(Stage.CANARY, false)).tasks())
        .map(Finding::tone)
        .containsExactly(Tone.ACT);
    assertThat(lineage(FAILED, release(Stage.SHADOW, false)).tasks())
        .map(Finding::tone)
        .containsExactly(Tone.WATCH);
    assertThat(lineage(PASSED, release(Stage.SHADOW, false)).tasks())
        .map(Finding::tone)
        .containsExactly(Tone.WATCH);
    assertThat(lineage(WAITING, release(Stage.CANARY, true)).tasks()).isEmpty();
  }

  @Test
  void oldAnswersAreNamed() {
    Observed.Latest latest = latest(0, 0);
    assertThat(ServiceTroubles.ofSilence(latest, Instant.ofEpochSecond(30))).isEmpty();
    assertThat(ServiceTroubles.ofSilence(latest, Instant.ofEpochSecond(7_200)).get(0).text())
        .contains("for 2 hours");
  }

  @Test
  void refusalsAreRedOnlyWhileAGovernorDecidesUnderAnOldRelease() {
    Release standing = Release.newBuilder(Releases.none()).setNumber(4).build();
    assertThat(Stream.of(latest(600, 3), latest(5, 3), latest(600, 4)))
        .map(latest -> ServiceTroubles.ofRefusals(2, standing, latest).get(0).tone())
        .containsExactly(Tone.ACT, Tone.WATCH, Tone.WATCH);
  }

  @Test
  void aRollbackThatHasNotReachedADrivingVehicleIsRed() {
    List<Release> releases =
        List.of(
            Release.newBuilder(Releases.none()).setNumber(1).setModelVersion(2).build(),
            Release.newBuilder(Releases.none()).setNumber(2).setModelVersion(1).build());
    Map<String, Sighting> vehicles =
        Map.of(
            "deaf",
            new Sighting(1, 600_000),
            "parked",
            new Sighting(1, 5_000),
            "sound",
            new Sighting(2, 600_000));
    assertThat(VehicleTroubles.ofLaggards(releases, vehicles))
        .singleElement()
        .matches(task -> task.tone() == Tone.ACT && task.text().contains("not reached 'deaf', so"));
  }

  @Test
  void aCandidateIsNotHeldAgainstAModelThatHasLeftService() {
    Release shadow = release(Stage.SHADOW, false);
    shadow.setModelVersion(0);
    assertThat(modelReply(0.1, 0.01, lineage(WAITING, shadow)))
        .isEqualTo("Not known from these samples.");
    assertThat(modelReply(0.1, 0.01, lineage(WAITING))).isEqualTo("Not known.");
  }

  private static Observed.Latest latest(long timeS, long release) {
    return new Observed.Latest(Instant.ofEpochSecond(timeS), new FleetSummary.Governor(release, 2));
  }

  private static String modelReply(double inServiceGapA, double candidateGapA, Lineage lineage) {
    return replies(on(history(withGaps(inServiceGapA, candidateGapA))).under(lineage)).get(1);
  }

  /** Each model's command is that far below the label. */
  private static DecisionFrame withGaps(double inServiceGapA, double candidateGapA) {
    DecisionFrame frame = decided(rising("car", 150), SOUND, SOUND);
    double labelA = frame.getLabelA().get(0);
    frame.setCommandA(Collections.nCopies(300, labelA - inServiceGapA));
    frame.getShadows().get(0).setCommandA(Collections.nCopies(300, labelA - candidateGapA));
    return frame;
  }

  private static List<String> replies(Verdict verdict) {
    return verdict.answers().stream().map(Answer::reply).toList();
  }

  private static FleetVerdict on(FleetHistory history) {
    return new FleetVerdict(SPEC, Observed.of(history));
  }

  private static Lineage lineage(Assessment assessment, Release... releases) {
    return new Lineage(SPEC, List.of(releases), any -> assessment);
  }

  /** Model 1 is in service, and model 2 is a candidate. */
  private static Release release(Stage stage, boolean manual) {
    Candidate candidate =
        Candidate.newBuilder()
            .setVersion(2)
            .setModelSha256("")
            .setStage(stage)
            .setSince(Instant.EPOCH)
            .setSinceRelease(1)
            .build();
    Release release =
        Release.newBuilder(Releases.none())
            .setModelVersion(1)
            .setNumber(1)
            .setCandidates(List.of(candidate))
            .build();
    release.getRules().setManual(manual);
    return release;
  }

  /** At rest at 150 A, with 250 A demanded. */
  private static TelemetryFrame rising(String vehicleId, double appliedA) {
    TelemetryFrame frame = Frames.atRest(vehicleId, "trip", 300, 250);
    frame.setAppliedA(Collections.nCopies(300, appliedA));
    frame.setRelease(1);
    return frame;
  }

  private static DecisionFrame decided(TelemetryFrame frame, Model inService, Model candidate) {
    Lineup lineup =
        new Lineup(
            1, new NumberedModel(1, inService), null, 0, List.of(new NumberedModel(2, candidate)));
    return new FrameEvaluator(StateEstimation.direct(PLANT), Budget.NONE, lineup)
        .decide(ObservedFrame.direct(frame, PLANT), FrameEvaluator.Depth.LABELLED, 0);
  }

  private static FleetHistory history(DecisionFrame... frames) {
    FleetHistory history = new FleetHistory(SPEC, Duration.ofDays(1));
    FrameSummariser summariser = new FrameSummariser(PLANT);
    for (int i = 0; i < frames.length; i++) {
      history.add(
          summariser
              .sum(frames[i], new FrameFaults(), FrameSummariser.EstimatorStore.inMemory())
              .at(0, i, i));
    }
    return history;
  }
}

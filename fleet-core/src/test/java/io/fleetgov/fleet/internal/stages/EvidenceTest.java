package io.fleetgov.fleet.internal.stages;

import static io.fleetgov.fleet.internal.stages.Assessment.Outcome.FAILED;
import static io.fleetgov.fleet.internal.stages.Assessment.Outcome.PASSED;
import static io.fleetgov.fleet.internal.stages.Assessment.Outcome.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.DecisionStatus;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.TestDecisions;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * Model 2 on trial against model 1 since release 5, on frames of 100 samples with a label of 151 A.
 */
class EvidenceTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final int SAMPLES = 100;
  private static final DecisionFrame AT_REST = TestDecisions.atRest("rig", SAMPLES);
  private static final Instant LATER = Instant.ofEpochSecond(60);

  @Test
  void aCandidateNeedsItsSamplesAndItsTime() {
    DecisionFrame good = frame(model(1, 0.02, 0), model(2, 0.01, 0));

    assertThat(assess(Stage.SHADOW, 9, good, LATER).outcome()).isEqualTo(WAITING);
    assertThat(assess(Stage.SHADOW, 10, good, LATER.minusSeconds(1)).outcome()).isEqualTo(WAITING);
    assertThat(assess(Stage.SHADOW, 10, good, LATER).outcome()).isEqualTo(PASSED);
  }

  @Test
  void eachKindOfLossFailsIt() {
    ModelDecisions lagging = model(2, 0, 0);
    lagging.setCommandA(column(150.99));
    ModelDecisions stalling = model(2, 0, 0);
    stalling.setProposalA(Stream.concat(Stream.of(150.0), column(151).stream().skip(1)).toList());

    Map.of(
            "mean proposal gap",
            model(2, 0.023, 0),
            "deep violations by proposals",
            model(2, 0, 0.006),
            "command RMSE",
            lagging,
            "stalls",
            stalling)
        .forEach(
            (loss, candidate) -> {
              Assessment assessment =
                  assess(Stage.SHADOW, 10, frame(model(1, 0.02, 0), candidate), LATER);
              assertThat(assessment.outcome()).as(loss).isEqualTo(FAILED);
              assertThat(assessment.reason()).contains(loss);
            });
  }

  @Test
  void aGrazeOrAGapBelowTheFloorIsNoLoss() {
    assertThat(
            assess(Stage.SHADOW, 10, frame(model(1, 0, 0), model(2, 0.0017, 0.004)), LATER)
                .outcome())
        .isEqualTo(PASSED);
  }

  @Test
  void aGlaringCanaryFailsOnATenthOfItsSamples() {
    assertThat(
            assess(Stage.CANARY, 1, frame(model(2, 0.5, 0), model(1, 0.02, 0)), Instant.EPOCH)
                .outcome())
        .isEqualTo(FAILED);
    assertThat(
            assess(Stage.CANARY, 1, frame(model(2, 0.1, 0), model(1, 0.02, 0)), Instant.EPOCH)
                .outcome())
        .isEqualTo(WAITING);
  }

  @Test
  void aLongGoodSpellDoesNotHideACanarysBadTurn() {
    Evidence evidence = trial(Stage.CANARY);
    Collections.nCopies(2_000, frame(model(2, 0, 0), model(1, 0.02, 0)))
        .forEach(each -> evidence.add(summed(each, Instant.EPOCH)));
    Collections.nCopies(2, frame(model(2, 0.5, 0), model(1, 0.02, 0)))
        .forEach(each -> evidence.add(summed(each, Instant.EPOCH)));

    assertThat(evidence.assess(evidence.release().getCandidates().get(0), LATER).outcome())
        .isEqualTo(FAILED);
  }

  @Test
  void aCanaryFailsIfWhatItsVehiclesApplyViolates() {
    DecisionFrame frame = frame(model(2, 0, 0), model(1, 0, 0));
    frame.setAppliedA(column(160));
    frame.setAppliedPeaks(model(2, 0, 0.1).getProposalPeaks());

    assertThat(assess(Stage.CANARY, 10, frame, LATER).reason()).contains("applied commands");
  }

  @Test
  void onlyDecisionsOfThisStageCountAndForACanaryOnlyVehiclesThatRunIt() {
    DecisionFrame earlier = frame(model(1, 0, 0), model(2, 0, 0));
    earlier.setRelease(4);
    DecisionFrame notYetTaken = frame(model(2, 0, 0), model(1, 0, 0));
    notYetTaken.setVehicleRelease(4);

    assertThat(assess(Stage.SHADOW, 10, earlier, LATER).samples()).isZero();
    assertThat(assess(Stage.CANARY, 10, notYetTaken, LATER).samples()).isZero();
    assertThat(assess(Stage.CANARY, 10, frame(model(1, 0, 0), model(2, 0, 0)), LATER).samples())
        .isZero();
    assertThat(assess(Stage.CANARY, 10, frame(model(2, 0, 0), model(1, 0, 0)), LATER).outcome())
        .isEqualTo(PASSED);
  }

  @Test
  void aCandidateWithOtherMarginsIsHeldAgainstItsOwnLabels() {
    ModelDecisions wider = model(2, 0.5, 0);
    wider.setCommandA(column(150.5));
    assertThat(assess(Stage.SHADOW, 10, frame(model(1, 0, 0), wider), LATER).outcome())
        .isEqualTo(FAILED);

    wider.setLabelA(column(150.5));
    assertThat(assess(Stage.SHADOW, 10, frame(model(1, 0, 0), wider), LATER).outcome())
        .isEqualTo(PASSED);
  }

  @Test
  void anRbarCandidateMayProposeLessThanAnMbarModelButNotViolateMore() {
    for (double starvation : new double[] {0, 0.006}) {
      ModelDecisions cautious = model(2, 0.95, starvation);
      cautious.setRbarTuned(true);
      assertThat(assess(Stage.SHADOW, 10, frame(model(1, 0, 0), cautious), LATER).outcome())
          .isEqualTo(starvation == 0 ? PASSED : FAILED);
    }
  }

  @Test
  void twoVehiclesThatApplyRawDemandsNeitherRollACanaryBackNorHoldItUp() {
    DecisionFrame reckless = inCanary(0);
    reckless.setAppliedA(column(300));
    reckless.setAppliedPeaks(model(2, 0, 0.9).getProposalPeaks());
    Evidence evidence = fleet(Stage.CANARY, 40, elsewhere(0));

    add(evidence, "reckless", 2, 50, reckless);
    assertThat(verdict(evidence).outcome()).isEqualTo(WAITING);
    add(evidence, "sound", 1, 4, inCanary(0));
    assertThat(verdict(evidence).outcome()).isEqualTo(PASSED);
    add(evidence, "others", 3, 4, reckless);
    assertThat(verdict(evidence).reason()).contains("applied commands");
  }

  @Test
  void twoVehiclesDoNotPromoteACanaryHoweverMuchTheySend() {
    Evidence evidence = fleet(Stage.CANARY, 40, elsewhere(0));

    add(evidence, "eager", 2, 500, inCanary(0));
    assertThat(verdict(evidence).outcome()).isEqualTo(WAITING);
    assertThat(verdict(evidence).reason()).contains("2 of the 3 vehicles", "a larger canary share");
    add(evidence, "quiet", 1, 1, inCanary(0));
    assertThat(verdict(evidence).samples()).isEqualTo(300);
  }

  @Test
  void aReallyBadCanaryIsRolledBackAtOnceThoughTwoVehiclesPraiseIt() {
    Evidence evidence = trial(Stage.CANARY);
    add(evidence, "eager", 2, 500, inCanary(0));

    add(evidence, "car", 3, 1, elsewhere(0.5));

    assertThat(verdict(evidence).outcome()).isEqualTo(FAILED);
  }

  @Test
  void aPoorCanaryOnTooFewVehiclesToPassIsStillRolledBack() {
    Evidence evidence = fleet(Stage.CANARY, 18, elsewhere(0.05));
    add(evidence, "canary", 2, 1, inCanary(0.05));

    assertThat(verdict(evidence).outcome()).isEqualTo(FAILED);
  }

  @Property(tries = 100, seed = "16")
  void whateverTwoVehiclesSendTheOthersDecide(@ForAll long seed, @ForAll boolean isGood) {
    Random random = new Random(seed);
    int others = random.nextInt(1, 8);
    Evidence evidence = trial(Stage.SHADOW);
    add(evidence, "car", others, 10, elsewhere(isGood ? 0.01 : 0.05));

    for (String faulty : List.of("one", "two")) {
      add(
          evidence,
          faulty,
          1,
          random.nextInt(1, 200),
          frame(
              model(1, random.nextDouble(), 0), model(2, random.nextDouble(), random.nextInt(2))));
    }

    Assessment.Outcome right = isGood ? PASSED : FAILED;
    // With fewer than five vehicles in all, they can make it wait.
    assertThat(others >= 3 ? List.of(right) : List.of(right, WAITING))
        .contains(verdict(evidence).outcome());
  }

  @Test
  void aFleetThatWasHeardJustBeforeCountsUntilItHasBeenSilentForFiveMinutes() {
    DecisionFrame earlier = elsewhere(0);
    earlier.setRelease(4);
    Evidence evidence = fleet(Stage.CANARY, 40, earlier);
    add(evidence, "rig", 1, 10, inCanary(0.5));
    assertThat(verdict(evidence).outcome()).isEqualTo(WAITING);

    DecisionFrame later = inCanary(0.5);
    later.setVehicleId("rig-0");
    evidence.add(summed(later, Instant.ofEpochSecond(301)));

    assertThat(verdict(evidence).outcome()).isEqualTo(FAILED);
  }

  private static FleetSummary summed(DecisionFrame frame, Instant decided) {
    return TestDecisions.sum(frame).at(0, 0, decided.toEpochMilli());
  }

  private static DecisionFrame inCanary(double gapA) {
    DecisionFrame frame = frame(model(2, gapA, 0), model(1, 0.02, 0));
    frame.setAppliedA(column(151));
    frame.setAppliedPeaks(model(2, 0, 0).getProposalPeaks());
    return frame;
  }

  private static DecisionFrame elsewhere(double gapA) {
    return frame(model(1, 0.02, 0), model(2, gapA, 0));
  }

  private static Evidence fleet(Stage stage, int vehicles, DecisionFrame frame) {
    Evidence evidence = trial(stage);
    add(evidence, "car", vehicles, 1, frame);
    return evidence;
  }

  private static void add(
      Evidence evidence, String name, int vehicles, int framesEach, DecisionFrame frame) {
    for (int i = 0; i < vehicles * framesEach; i++) {
      frame.setVehicleId(name + "-" + i % vehicles);
      evidence.add(summed(frame, Instant.EPOCH));
    }
  }

  private static Assessment verdict(Evidence evidence) {
    return evidence.assess(evidence.release().getCandidates().get(0), LATER);
  }

  private static Assessment assess(Stage stage, int frames, DecisionFrame frame, Instant now) {
    Evidence evidence = trial(stage);
    Collections.nCopies(frames, frame).forEach(each -> evidence.add(summed(each, Instant.EPOCH)));
    return evidence.assess(evidence.release().getCandidates().get(0), now);
  }

  private static Evidence trial(Stage stage) {
    return new Evidence(
        SPEC,
        Release.newBuilder(Releases.none())
            .setNumber(5)
            .setModelVersion(1)
            .setCandidates(List.of(new Candidate(2L, "", stage, 5L, Instant.EPOCH)))
            .setRules(new StageRules(1000L, 1000L, 60.0, 0.1, false))
            .build());
  }

  private static DecisionFrame frame(ModelDecisions served, ModelDecisions beside) {
    DecisionFrame frame = DecisionFrame.newBuilder(AT_REST).build();
    frame.setVehicleId("rig");
    frame.setRelease(5);
    frame.setVehicleRelease(5);
    frame.setFleetVersion(1);
    frame.setAppliedMargins(frame.getMargins());
    frame.setLabelA(column(151));
    frame.setAppliedPeaks(List.of());
    frame.setModelVersion(served.getModelVersion());
    frame.setStatus(served.getStatus());
    frame.setNominalA(served.getNominalA());
    frame.setProposalA(served.getProposalA());
    frame.setCommandA(served.getCommandA());
    frame.setPredictions(served.getPredictions());
    frame.setProposalPeaks(served.getProposalPeaks());
    frame.setShadows(List.of(beside));
    return frame;
  }

  private static ModelDecisions model(long version, double gapA, double starvation) {
    return new ModelDecisions(
        version,
        Collections.nCopies(SAMPLES, DecisionStatus.CONFIRMED),
        column(151),
        column(151 - gapA),
        column(151),
        Collections.nCopies(SAMPLES, 2),
        List.of(column(starvation), column(0), column(0)),
        List.of(),
        false);
  }

  private static List<Double> column(double value) {
    return Collections.nCopies(SAMPLES, value);
  }
}

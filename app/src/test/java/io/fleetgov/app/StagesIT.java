package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.internal.cli.Main;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.summary.Summary;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.producers.internal.fleet.SimulatedFleet;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.stream.internal.StreamGovernor;
import io.fleetgov.trainer.internal.PoorModel;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.Schedule;
import io.fleetgov.trainer.internal.Trainer;
import io.fleetgov.trainer.internal.TrainerService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Candidates on their way to the fleet and back, on a real broker. */
class StagesIT extends OnBroker {
  @Test
  void anOperatorApprovesEachStageAcrossARestartAndTakesTheModelBack() throws IOException {
    deploy(factoryModel());
    governor("state", 2);
    // These models differ in rare steps of demand, which a short stage sees on too few vehicles.
    StageRules automatic = new StageRules(20_000L, 5_000L, 0.0, 0.3, false);
    StageRules manual = StageRules.newBuilder(automatic).setManual(true).build();
    Path file = folder.resolve("quiet.json");
    JsonFiles.write(file, quietModel().build());
    TrainerService trainer = trainer(Schedule.NEVER, manual);
    signed("models", "submit", file).json();
    until(() -> catalog().standing().getRules().equals(manual));
    Fleet fleet = new Fleet("drive", driving(Driving.HIGHWAY, 12, 1));
    assertRefused(signed("models", "promote"), "it has 0 of 20000 samples");

    fleet.driveUntil(250, () -> verdict().equals("passed"));
    awaitSettled(fleet, trainer);
    assertThat(catalog().lineup().canary()).isNull();
    assertThat(signed("models", "promote", "--reason", "looks right").json().get("reason").asText())
        .contains("approved", "looks right");

    // The canary earns its samples while no trainer runs, and the next one finds them in Kafka.
    close(trainer);
    fleet.driveUntil(250, () -> verdict().equals("passed"));
    fleet.awaitDecisions();
    assertThat(run("models", "show", 2).json().get("vehicle_ids"))
        .map(JsonNode::asText)
        .isNotEmpty()
        .isEqualTo(
            IntStream.range(0, 12)
                .mapToObj(SimulatedFleet::vehicleId)
                .filter(id -> Lineup.canaryRank(id) < 0.3)
                .toList());
    trainer = trainer(Schedule.NEVER, automatic);
    until(() -> catalog().lineup().inService().version() == 2);
    run(
            "models",
            "export",
            "--out",
            folder.resolve("exported.json"),
            "--public-key",
            folder.resolve("fleet.pub"))
        .json();
    assertThat(ModelRecords.readFile(folder.resolve("exported.json"), SPEC))
        .isEqualTo(catalog().record(2).orElseThrow());

    // After a rollback even an automatic trainer waits.
    assertThat(counts(signed("models", "rollback").json(), "subject", "version"))
        .containsExactly(2, 1);
    signed("models", "submit", file).json();
    fleet.driveUntil(250, () -> verdict().equals("passed"));
    awaitSettled(fleet, trainer);
    JsonNode list = run("models", "list").json();
    assertThat(list.get("models"))
        .map(row -> row.get("state").asText() + " " + row.get("vehicles"))
        .containsExactly("in service 12", "rolled back 0", "shadow 0");
    assertThat(list.get("releases"))
        .map(row -> row.get("event").asText())
        .containsExactly(
            "deployed",
            "shadowed",
            "renewed",
            "canary_started",
            "renewed",
            "promoted",
            "rolled_back",
            "shadowed");
  }

  @Test
  void aPoorCandidateNeverLeavesTheShadow() throws IOException {
    deploy(quietModel());
    governor("state", 2);
    trainer(Schedule.NEVER, QUICK_STAGES);
    publish(
        draft ->
            draft
                .withRules(QUICK_STAGES)
                .enter(PoorModel.from(factoryModel().build(), SPEC), Stage.SHADOW, "test"));
    Fleet fleet = new Fleet(9);

    fleet.driveUntil(50, () -> fleet.models.lineup().release() == 3);

    JsonNode report = report();
    assertThat(report.at("/releases/2/event").asText()).isEqualTo("withdrawn");
    assertThat(report.get("models")).map(row -> row.get("version").asInt()).containsExactly(1);
    assertThat(counts(report, "rollbacks", "command_violations")).containsOnly(0);
  }

  @Test
  void aTrainerKilledBetweenModelAndReleaseLeavesNothingAndTheNextCarriesOn() throws Exception {
    deploy(factoryModel());
    StreamGovernor governor = governor("state", 2);
    DatasetBuilder builder = builder();
    Fleet fleet = new Fleet(30);
    fleet.drive(600);
    until(() -> builder.latest().map(DatasetSnapshot::getLabelsRead).orElse(0L) == 30 * 600);

    Path config =
        Files.writeString(
            folder.resolve("stop.properties"),
            "interceptor.classes=" + StopBeforeRelease.class.getName());
    Process doomed =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "train",
                "--new-rows=1",
                "--seeds=1",
                "--learners=lm",
                "--hidden-units=6",
                "--data-dir=" + folder,
                "--config=" + config,
                "--signing-key=" + folder.resolve("fleet.key"),
                "--bootstrap-server=" + cluster.bootstrapServers())
            .redirectError(folder.resolve("doomed.log").toFile())
            .start();
    try {
      assertThat(
              CompletableFuture.supplyAsync(() -> doomed.inputReader(UTF_8).lines().findFirst())
                  .get(4, TimeUnit.MINUTES))
          .contains(StopBeforeRelease.SIGNAL);
    } finally {
      doomed.destroyForcibly().waitFor();
    }
    assertThat(modelsTopic()).containsOnlyKeys("model/1", "release/1");
    assertThat(governor.release()).isEqualTo(1);

    trainer(Schedule.onNewRows(1), QUICK_STAGES);
    until(() -> governor.release() == 2);

    assertThat(catalog().lineup().shadowed())
        .extracting(NumberedModel::version)
        .containsExactly(2L);
    assertThat(catalog().refusedRecords()).isZero();
    Path file = folder.resolve("model.json");
    run("models", "export", 2, "--out", file, "--allow-unsigned").json();
    assertThat(
            Run.of("train", "--reproduce", file, "--data-dir", folder, "--json")
                .json()
                .get("same_weights")
                .asBoolean())
        .isTrue();
  }

  @Test
  void aMoveFromCityDrivingToHardStepsStartsARoundThatClosesTheGap() throws IOException {
    governor("state", 2);
    DatasetBuilder builder = builder();
    Fleet city = new Fleet("city", driving(Driving.CITY, 30, 1));
    city.drive(2_000);
    until(() -> builder.latest().map(DatasetSnapshot::getLabelsRead).orElse(0L) == 30 * 2_000);
    deploy(
        new Trainer(PLANT, QUICK_RECIPE, Budget.NONE)
            .challenge(
                () -> Lineup.baseline(SPEC), dataset, builder.latest().orElseThrow(), () -> false)
            .candidate());
    until(() -> city.models.lineup().release() == 1);
    Schedule onDrift = new Schedule(Long.MAX_VALUE, Duration.ofDays(365), 2);
    TrainerService trainer = trainer(onDrift, QUICK_STAGES);
    city.drive(1_000);
    awaitSettled(city, trainer);
    until(
        () ->
            builder.latest().orElseThrow().getLabelsRead() == 30 * 3_000
                && trainer.isDoneWith(builder.latest().orElseThrow().getVersion()));
    assertThat(trainer.rollout().drift()).isPresent();
    assertThat(catalog().releases()).hasSize(1);

    Fleet steps = new Fleet("steps", driving(Driving.STEPS, 30, 2));
    // Simulated time runs fast, so this stretch is taken in at once, as between two of the cuts.
    trainer.reschedule(Schedule.NEVER);
    close(builder);
    steps.drive(3_000);
    steps.awaitDecisions();
    DatasetBuilder again = builder();
    until(
        () ->
            again.latest().orElseThrow().getLabelsRead() == 30 * 6_000
                && trainer.isDoneWith(again.latest().orElseThrow().getVersion()));
    trainer.reschedule(onDrift);
    steps.driveUntil(15, () -> steps.models.lineup().inService().version() > 1);
    long retrained = steps.models.lineup().inService().version();
    steps.drive(3_000);
    steps.awaitDecisions();

    assertThat(catalog().releases().get(1).getReason()).contains("drifted");
    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    double inCityA = nominalGapA(decisions, "city", 1);
    double driftedA = nominalGapA(decisions, "steps", 1);
    double closedA = nominalGapA(decisions, "steps", retrained);
    System.out.println(
        Text.format(
            "nominal gap: %.3f A in the city, %.3f A on steps, %.3f A once retrained",
            inCityA, driftedA, closedA));
    assertThat(driftedA).isGreaterThan(2 * inCityA);
    assertThat(closedA).isLessThan(driftedA / 2).isLessThan(2 * inCityA);
    assertThat(dataset.pins().versions())
        .contains(catalog().record(retrained).orElseThrow().getTraining().getDatasetVersion());
    assertThat(counts(report(), "command_violations", "applied_violations")).containsOnly(0);
  }

  @Test
  void aRoundThatFailsInAnyWayLeavesTheCanaryWatched() {
    deploy(quietModel());
    governor("state", 2);
    DatasetBuilder builder = builder();
    Fleet fleet = new Fleet(30);
    fleet.drive(600);
    until(() -> builder.latest().map(DatasetSnapshot::getLabelsRead).orElse(0L) == 30 * 600);
    Plant withNoRest =
        (Plant)
            java.lang.reflect.Proxy.newProxyInstance(
                Plant.class.getClassLoader(),
                new Class<?>[] {Plant.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("equilibrium")) {
                    throw new ArithmeticException("a fault in the plant's code");
                  }
                  return method.invoke(PLANT, arguments);
                });

    TrainerService trainer =
        opened(
            new TrainerService(
                cluster,
                withNoRest,
                publisher(),
                dataset,
                new TrainerService.Settings(Schedule.onNewRows(1), Recipe.DEFAULT, QUICK_STAGES)));

    until(() -> trainer.failedRounds() > 0);
    publish(
        draft ->
            draft
                .withRules(QUICK_STAGES)
                .enter(PoorModel.from(factoryModel().build(), SPEC), Stage.CANARY, "test"));
    fleet.driveUntil(50, () -> fleet.models.lineup().release() == 3);
    assertThat(catalog().standing().getEvent()).isEqualTo(ReleaseEvent.ROLLED_BACK);
  }

  private static List<DemandProfile> driving(Driving kind, int vehicles, long seed) {
    return new SplittableRandom(seed)
        .longs(vehicles)
        .mapToObj(own -> kind.generate(own, 600, LoadFollowing.DEFAULT, SPEC.window()))
        .toList();
  }

  private static double nominalGapA(List<DecisionFrame> decisions, String drive, long version) {
    Summary sums = new Summary(SPEC);
    decisions.stream()
        .filter(frame -> frame.getTripId().startsWith(drive) && frame.getModelVersion() == version)
        .forEach(frame -> sums.addAll(Summary.of(frame, new FrameFaults(), SPEC)));
    return sums.served().get(version).nominalGap.value();
  }

  private String verdict() throws IOException {
    return run("models", "list").json().at("/candidates/0/verdict").asText();
  }

  /** Until the trainer has done all that it will about the decisions so far. */
  private void awaitSettled(Fleet fleet, TrainerService trainer) {
    fleet.awaitDecisions();
    List<Long> ends = opened(new TopicReader(cluster, Topics.DECISIONS)).ends();
    until(() -> trainer.rollout().hasSettled(ends));
  }
}

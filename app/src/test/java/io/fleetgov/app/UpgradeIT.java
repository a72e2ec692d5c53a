package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.internal.cli.PublicSurface;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.StageRules;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.producers.internal.fleet.FleetProfiles;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * This build beside the first release, which it builds from git. {@code mvn verify -Pupgrade} runs
 * it.
 */
@EnabledIfSystemProperty(named = "fleetgov.upgrade", matches = "true")
class UpgradeIT extends OnBroker {
  private static final String RELEASE = "bd591ad";
  private static final Path SOURCES = Path.of("target", "release-" + RELEASE).toAbsolutePath();
  private static final Path LIBRARIES = SOURCES.resolve("app/target/lib");

  @BeforeAll
  @Timeout(1_200)
  static void buildTheRelease() throws Exception {
    if (!Files.exists(SOURCES.resolve("fleetgov"))) {
      Path archive = Files.createDirectories(SOURCES).resolve("sources.tar");
      output(ServiceProcess.ROOT, "git", "archive", "--output", archive.toString(), RELEASE);
      output(SOURCES, "tar", "xf", archive.toString());
    }
    // Its launcher builds it.
    output(SOURCES, SOURCES.resolve("fleetgov").toString(), "--version");
  }

  @Test
  void allThatItPromisedIsOnTheList() throws Exception {
    String surface =
        output(
            Path.of("."),
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            "target/test-classes" + File.pathSeparator + SOURCES.resolve("app/target/fleetgov.jar"),
            PublicSurface.class.getName());

    assertThat(surface.lines())
        .isNotEmpty()
        .noneMatch(line -> line.contains("Supervisor"))
        .isSubsetOf(Files.readAllLines(Path.of("src/test/resources/public-surface.txt")));
  }

  @Test
  void itsClientTakesThisBuildsReleaseCanaryAndRollback() throws Exception {
    deploy(factoryModel());
    governor("state", 1);
    Process vehicle = VehicleProgram.start(LIBRARIES, "256m", cluster.bootstrapServers(), folder);
    opened((AutoCloseable) () -> vehicle.destroyForcibly().waitFor());
    awaitVehicle("release 1: model 1, refused 0");

    StageRules everyone = StageRules.newBuilder(QUICK_STAGES).setCanaryShare(1).build();
    publish(draft -> draft.withRules(everyone).enter(quietModel(), Stage.CANARY, "test"));
    awaitVehicle("release 2: model 2, refused 0");
    signed("models", "promote", "--force").json();
    awaitVehicle("release 3: model 2, refused 0");
    signed("models", "rollback").json();
    awaitVehicle("release 4: model 1, refused 0");

    until(() -> report().at("/adoption_by_vehicle/0/release").asInt() == 4);
    assertThat(counts(report(), "dead_letters", "samples_late")).containsOnly(0);
  }

  @Test
  void itsDemoFolderCarriesOn() throws Exception {
    JsonNode before = released("demo", "--json", "--data-dir", "data").awaitEnd().json();

    Run run =
        opened(
                new ServiceProcess(
                    folder,
                    Map.of(),
                    "demo",
                    "--json",
                    "--data-dir",
                    "data",
                    "--drill",
                    "faulty-vehicles",
                    "--duration",
                    10))
            .awaitEnd();

    JsonNode after = run.json();
    assertThat(run.err()).doesNotContain(" WARN ", " ERROR ");
    assertThat(before.get("model_in_service").asInt())
        .isEqualTo(2)
        .isEqualTo(after.at("/models/0/version").asInt());
    assertThat(after.get("releases").valueStream().limit(4))
        .map(row -> row.get("reason"))
        .isEqualTo(before.get("releases").findValues("reason"));
    assertThat(counts(after, "sound_samples_decided_once", "dataset_rows", "samples_duplicate"))
        .containsExactly(50_000, 50_000, 0);
  }

  /** Robust, so that the estimator too must pass from each to the other. */
  @Test
  void itsGovernorAndThisOneTakeTurns() throws Exception {
    deploy(factoryModel());
    StateEstimation robust = new StateEstimation(PLANT, true);
    Fleet fleet =
        new Fleet(
            robust,
            "drive",
            FleetProfiles.generated(6, 1, LoadFollowing.DEFAULT, SPEC.window()).stream()
                .map(profile -> new Scenario(profile, null, null, 1L))
                .toList());
    Object[] govern = {
      "govern",
      "--robust",
      "--public-key",
      "fleet.pub",
      "--bootstrap-server",
      cluster.bootstrapServers()
    };

    for (int turn = 0; turn < 4; turn++) {
      ServiceProcess governor = turn % 2 == 0 ? released(govern) : launch(govern);
      fleet.drive(300);
      send(
          Frames.atRest("resending", "trip", 10, 200),
          Frames.atRest("faulty", "trip-" + turn, 10, Double.NaN));
      fleet.awaitDecisions();
      governor.stop();
    }

    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .filteredOn(frame -> frame.getVehicleId().startsWith("sim-"))
        .isNotEmpty()
        .allMatch(frame -> frame.getCommandA().equals(frame.getAppliedA()));
    JsonNode oldReport =
        released("report", "--json", "--bootstrap-server", cluster.bootstrapServers())
            .awaitEnd()
            .json();
    for (JsonNode report : List.of(report(), oldReport)) {
      assertThat(
              counts(
                  report,
                  "samples_decided",
                  "samples_duplicate",
                  "dead_letters",
                  "unreadable_records"))
          .containsExactly(7_210, 30, 4, 0);
    }
    assertThat(Reports.assertEqualToAScan(cluster, trust, Instant.EPOCH, Duration.ofMinutes(1)))
        .as("the frames of the first release's turns")
        .isBetween(72L, 80L);
  }

  private ServiceProcess released(Object... arguments) {
    return opened(new ServiceProcess(SOURCES.resolve("fleetgov"), folder, Map.of(), arguments));
  }

  private void awaitVehicle(String line) {
    until(() -> Files.readString(folder.resolve("vehicle.log")).contains(line));
  }

  private static String output(Path directory, String... command) throws Exception {
    Process process =
        new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}

package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.logs.internal.table.Progress;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Table;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher as a user starts it: demos and their models, the study, bench, and stopping. */
class LauncherIT {
  private static final Path ROOT = Path.of(System.getProperty("fleetgov.root", ".."));
  private static final Path CYCLES = ROOT.resolve("../shared/cycles");

  private static final String INCUBATOR_WARNING =
      "WARNING: Using incubator modules: jdk.incubator.vector";

  @TempDir Path folder;

  @Test
  void onGeneratedDrivingItRetrainsAndASecondRunCarriesOn() throws Exception {
    JsonNode first = demo();
    assertRetrained(first);
    assertThat(Path.of(first.get("report").asText()))
        .content(UTF_8)
        .contains("\"id\":\"sim-0001\"");

    JsonNode second = demo("--vehicles", "2", "--duration", "1.03");

    assertThat(second.get("samples_decided").asInt()).isEqualTo(206);
    assertThat(second.at("/models/0/version").asInt())
        .isGreaterThanOrEqualTo(first.get("model_in_service").asInt());
    assertThat(second.get("dataset_rows").asInt()).isEqualTo(Retention.DEFAULT.maxRows());
  }

  @Test
  void theDrillsPoorCanaryIsRolledBackWithNoViolationAndNoSampleLost() throws Exception {
    JsonNode drill = demo("--drill", "bad-model", "--vehicles", "6", "--duration", "8");

    assertThat(drill.get("releases").valueStream().limit(3))
        .map(row -> row.get("event").asText() + " " + row.get("subject"))
        .containsExactly("deployed 1", "canary_started 2", "rolled_back 2");
    assertThat(drill.at("/releases/1/signed_by"))
        .hasSize(1)
        .isEqualTo(drill.at("/releases/0/signed_by"));
    assertThat(drill.at("/releases/1/on_subject").asInt()).isBetween(1, 5);
    assertThat(drill.get("adoption")).noneMatch(row -> row.get("version").asInt() == 2);
    assertThat(OnBroker.counts(drill, "samples_sent", "samples_decided", "samples_labelled"))
        .containsOnly(4_800);
    assertThat(OnBroker.counts(drill, "rollbacks", "command_violations", "applied_violations"))
        .containsExactly(1, 0, 0);
  }

  @Test
  void withFaultyVehiclesAboutItStillReleasesAndNamesThem() throws Exception {
    JsonNode drill = demo("--drill", "faulty-vehicles", "--duration", "40");

    assertThat(OnBroker.counts(drill, "sound_samples_sent", "sound_samples_decided_once"))
        .containsOnly(200_000);
    assertThat(drill.get("releases"))
        .map(row -> row.get("event").asText())
        .containsExactly("deployed", "shadowed", "canary_started", "promoted");
    assertThat(OnBroker.counts(drill, "samples_late", "plant_violations")).containsOnly(0);
    assertThat(drill.get("faulty_vehicles"))
        .allMatch(row -> row.get("vehicle_id").asText().startsWith("faulty-"))
        .map(row -> row.get("fault").asText())
        .containsExactly(
            "costly",
            "too_large",
            "clock_ahead",
            "clock_ahead",
            "clock_unset",
            "wild_time",
            "unsafe_command",
            "not_finite",
            "outside_envelope");
    assertThat(Browser.bodyOf(folder.resolve("my data/report.html"), folder))
        .contains("faulty-1-0", "Its samples cost too much");
  }

  @Test
  void onPublishedCyclesItsModelTracksThePrgOnAnUnseenOne() throws Exception {
    assumeTrue(Files.isDirectory(CYCLES), "no ../shared/cycles folder");
    assertRetrained(
        demo(
            "--profile",
            CYCLES.resolve("epa_uddscol.txt").toString(),
            "--profile",
            CYCLES.resolve("epa_us06.txt").toString()));

    Plant plant = new AirPathPlant();
    Model model =
        ModelRecords.readFileOrBaseline(folder.resolve("my data/model.json"), plant.spec()).model();
    DemandProfile unseen =
        new ProfileFile(
                new Table(
                    CYCLES.resolve("evsim_sc03.csv"),
                    ReadOptions.parse(Map.of(), new AirPathPlant()),
                    Progress.NONE),
                LoadFollowing.DEFAULT,
                plant.spec().window())
            .demand();
    RunSummary exact = new RunSummary(plant, Governors.prg(plant), unseen);
    assertThat(new RunSummary(plant, Governors.mnn(plant, model), unseen).rmseAgainst(exact))
        .isLessThanOrEqualTo(0.17);
  }

  @Test
  void theExamplePlantGoesRoundTheWholeLoopFromItsJar() throws Exception {
    JsonNode demo =
        demo("--plant-jar", ROOT.resolve("example-plant/target/example-plant.jar").toString());

    assertThat(OnBroker.counts(demo, "samples_sent", "samples_decided", "samples_labelled"))
        .containsOnly(150_000);
    assertThat(OnBroker.counts(demo, "plant_violations", "command_violations", "model_in_service"))
        .containsExactly(0, 0, 2);
    Run.assertGapHalved(demo);
    assertThat(folder.resolve("my data/model.json"))
        .content(UTF_8)
        .contains("robot-arm", "angle_rad");
    assertThat(Browser.bodyOf(folder.resolve("my data/report.html"), folder))
        .contains("RMSE (rad)", "overload_nm")
        .doesNotContain("(A)", "surge");
  }

  @Test
  void aDisturbedNoisyFleetIsRetrainedOnItsEstimates() throws Exception {
    JsonNode demo = demo("--plant", "nine-state", "--disturbed", "--noise", "--robust");

    Run.assertGapHalved(demo);
    assertThat(demo.required("faulty_vehicles")).isEmpty();
    assertThat(demo.required("peak_surge_pa").asDouble()).isNegative();
    assertThat(1.9 - demo.required("peak_starvation").asDouble()).isGreaterThan(1.88);
    assertThat(
            ModelRecords.readFile(folder.resolve("my data/model.json"), new AirPathPlant().spec())
                .getMargins())
        .hasSize(3);
    assertThat(Browser.bodyOf(folder.resolve("my data/report.html"), folder))
        .contains("0 of 50", "RMSE of surge_pa");
  }

  @Test
  void theStudyShowsThePapersFindings() throws Exception {
    launch(Map.of(), "study", "--out", "my study", "--json").json();

    JsonNode results =
        new ObjectMapper().readTree(folder.resolve("my study/results.json").toFile());
    assertThat(results.get("findings"))
        .filteredOn(row -> row.get("holds").asBoolean())
        .map(row -> row.get("name").asText())
        .contains(
            "ungoverned_violates",
            "nn_rg_violates",
            "tunings_hold",
            "rbar_more_conservative",
            "mbar_tracks",
            "poor_network_stalls",
            "mismatch_violates",
            "robust_holds",
            "guard_holds");
    assertThat(results.at("/tuning/0/rmse_a").asDouble()).isPositive().isLessThanOrEqualTo(0.055);
    assertThat(results.at("/tuning/2/rmse_a").asDouble()).isPositive().isLessThanOrEqualTo(0.196);
    assertThat(
            ModelRecords.readFile(
                    folder.resolve("my study/models/partial-rbar.json"), new AirPathPlant().spec())
                .getRbar())
        .hasSize(3);
    String page = Browser.bodyOf(folder.resolve("my study/report.html"), folder);
    assertThat(page.split("<canvas", -1)).hasSize(21);
    assertThat(page).contains("<td class=\"paper\">0.196</td>").doesNotContain("undefined", "NaN");
  }

  /** No figure is held to its target here: a test's machine may be busy. */
  @Test
  void benchMeasuresEverythingThatItHasATargetFor() throws Exception {
    JsonNode result = launch(Map.of(), "bench", "--json").json();
    for (String name :
        List.of(
            "textbook_prg_us",
            "textbook_mnn_us",
            "label_us",
            "guarded_us",
            "pipeline_samples_per_s")) {
      assertThat(result.required(name).asDouble()).isPositive();
    }
    assertThat(result.required("targets"))
        .isNotEmpty()
        .allMatch(target -> target.required("measured").isNumber());
    assertThat(result.required("vector_width").asInt()).isGreaterThan(1);
    assertThat(result.required("label_gap_bisection_steps").asDouble()).isZero();
    assertThat(result.required("evaluate_rows").asInt()).isEqualTo(240_000);
    assertThat(result.required("dataset_caps_offered").asDouble()).isGreaterThanOrEqualTo(10);
    assertThat(result.required("dataset_rows")).isEqualTo(result.required("dataset_cap_rows"));
    assertThat(result.required("training_rows").asInt()).isEqualTo(16_200);
  }

  @Test
  void withoutTheVectorModuleEvaluateWritesTheSameBytes() throws Exception {
    String log = Run.LOGS.resolve("steps.csv").toAbsolutePath().toString();
    Run vector = launch(Map.of(), "evaluate", log, "--out", "vector.csv");
    Run scalar = launch(Map.of("FLEETGOV_VECTOR", "off"), "evaluate", log, "--out", "scalar.csv");
    assertThat(vector.err()).contains(INCUBATOR_WARNING);
    assertThat(scalar.err()).isEmpty();
    assertThat(folder.resolve("scalar.csv"))
        .hasSameBinaryContentAs(folder.resolve("vector.csv"))
        .content(UTF_8)
        .contains("confirmed");
  }

  /** As numbers alone, its rows would take more than the heap. */
  @Test
  void aLongLogStreamsFromAPipeThroughASmallHeap() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                ROOT.resolve("fleetgov").toString(),
                "evaluate",
                "-",
                "--out",
                "labels.csv",
                "--json")
            .directory(folder.toFile())
            .redirectError(folder.resolve("err.txt").toFile());
    builder.environment().put("FLEETGOV_JAVA_OPTS", "-Xms64m -Xmx64m");
    Process evaluate = builder.start();
    try {
      try (Writer log = evaluate.outputWriter(UTF_8)) {
        log.write("vehicle,time_ms,p_ca_kpa,omega_rad_s,p_sm_kpa,demand_a,current_a\n");
        for (int row = 0; row < 1_500_000; row++) {
          log.write("v" + row % 100 + "," + row / 100 * 10 + ",168.0,6916.6,179.3,150,150\n");
        }
      }
      String out = new String(evaluate.getInputStream().readAllBytes(), UTF_8);
      Run run = new Run(evaluate.waitFor(), out, Files.readString(folder.resolve("err.txt")));

      assertThat(run.json().get("samples_labelled").asInt()).isEqualTo(1_500_000);
    } finally {
      evaluate.destroyForcibly();
    }
  }

  @Test
  void aServiceThatIsAskedToStopExitsWithZero() throws Exception {
    Process broker =
        new ProcessBuilder(ROOT.resolve("fleetgov").toString(), "broker", "--port", "0")
            .directory(folder.toFile())
            .start();
    try {
      assertThat(broker.inputReader(UTF_8).readLine()).startsWith("listening on 127.0.0.1:");
      broker.destroy();
      assertThat(broker.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(broker.exitValue()).isZero();
    } finally {
      broker.destroyForcibly();
    }
  }

  private static void assertRetrained(JsonNode result) {
    assertThat(result.get("samples_sent").asInt())
        .isEqualTo(300_000)
        .isEqualTo(result.get("samples_decided").asInt())
        .isEqualTo(result.get("samples_labelled").asInt());
    assertThat(result.required("command_violations").asInt()).isZero();
    assertThat(result.required("applied_violations").asInt()).isZero();
    assertThat(result.required("faulty_vehicles")).isEmpty();
    Run.assertGapHalved(result);
    assertThat(result.get("releases"))
        .map(row -> row.get("event").asText() + " " + row.get("on_subject"))
        .containsExactly("deployed 50", "shadowed 0", "canary_started 10", "promoted 50");
  }

  private JsonNode demo(String... flags) throws Exception {
    Run demo =
        launch(
            Map.of(),
            Stream.concat(Stream.of("demo", "--json", "--data-dir", "my data"), Stream.of(flags))
                .toArray(String[]::new));
    assertThat(demo.err().replace(INCUBATOR_WARNING, ""))
        .contains("100 % driven")
        .doesNotContain("WARN", "ERROR", "org.apache", "building");
    return demo.json();
  }

  private Run launch(Map<String, String> environment, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(ROOT.resolve("fleetgov").toString()));
    Collections.addAll(command, arguments);
    Path out = folder.resolve("out.txt");
    Path err = folder.resolve("err.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}

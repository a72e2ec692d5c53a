package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.dataset.internal.Retention;
import io.fleetgov.fleet.ModelFiles;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.logs.internal.table.Progress;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fuel cell's demo, and the models that it trains. */
class DemoIT {
  private static final Path CYCLES = ServiceProcess.ROOT.resolve("../shared/cycles");

  @TempDir Path folder;

  @Test
  void onGeneratedDrivingItRetrainsAndASecondRunCarriesOn() throws Exception {
    JsonNode first = Demos.run(folder);
    assertRetrained(first);
    assertThat(first.get("verdict"))
        .map(line -> line.asText().replaceFirst("(?<=\\.) .*", ""))
        .containsExactly(
            "Is anything unsafe? No.",
            "Is the new model better? Yes, model 2 is better than model 1.",
            "What needs you now? Nothing.");
    JsonNode learned = first.at("/on_the_same_budget/0/command_rmse_a");
    assertThat(learned.asDouble())
        .isPositive()
        .isLessThanOrEqualTo(0.03)
        .isLessThanOrEqualTo(first.at("/on_the_same_budget/1/command_rmse_a").asDouble() / 3);
    assertThat(Path.of(first.get("report").asText()))
        .content(UTF_8)
        .contains("\"id\":\"sim-0001\"");

    JsonNode second = Demos.run(folder, "--vehicles", "2", "--duration", "1.03", Demos.ONE_LEARNER);

    assertThat(second.get("samples_decided").asInt()).isEqualTo(206);
    assertThat(second.at("/models/0/version").asInt())
        .isGreaterThanOrEqualTo(first.get("model_in_service").asInt());
    assertThat(second.get("dataset_rows").asInt()).isEqualTo(Retention.DEFAULT.maxRows());
  }

  @Test
  void onPublishedCyclesItsModelTracksThePrgOnAnUnseenOne() throws Exception {
    assumeTrue(Files.isDirectory(CYCLES), "no ../shared/cycles folder");
    assertRetrained(
        Demos.run(
            folder,
            "--profile",
            CYCLES.resolve("epa_uddscol.txt").toString(),
            "--profile",
            CYCLES.resolve("epa_us06.txt").toString(),
            Demos.ONE_LEARNER));

    Plant plant = new AirPathPlant();
    Model model = ModelFiles.read(folder.resolve("my data/model.json"), plant);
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
    assertThat(new RunSummary(plant, Governors.bounded(plant, model), unseen).rmseAgainst(exact))
        .isLessThanOrEqualTo(0.03);
  }

  private static void assertRetrained(JsonNode result) {
    assertThat(result.get("samples_sent").asInt())
        .isEqualTo(300_000)
        .isEqualTo(result.get("samples_decided").asInt())
        .isEqualTo(result.get("samples_labelled").asInt());
    assertThat(result.required("command_violations").asInt()).isZero();
    assertThat(result.required("applied_violations").asInt()).isZero();
    assertThat(result.required("faulty_vehicles")).isEmpty();
    assertThat(result.required("budget").asInt()).isEqualTo(2);
    assertThat(result.at("/releases/1/reason").asText()).contains("at a budget of 2");
    Run.assertGapHalved(result);
    assertThat(result.get("releases"))
        .map(row -> row.get("event").asText() + " " + row.get("on_subject"))
        .containsExactly("deployed 50", "shadowed 0", "canary_started 10", "promoted 50");
  }
}

package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.fleet.internal.release.ModelRecords;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo on a plant from a jar, and on one that differs from the governor's model. */
class OtherPlantsIT {
  @TempDir Path folder;

  @Test
  void theExamplePlantGoesRoundTheWholeLoopFromItsJar() throws Exception {
    JsonNode demo =
        Demos.run(
            folder,
            "--plant-jar",
            ServiceProcess.ROOT.resolve("example-plant/target/example-plant.jar").toString(),
            Demos.ONE_LEARNER);

    assertThat(OnBroker.counts(demo, "samples_sent", "samples_decided", "samples_labelled"))
        .containsOnly(150_000);
    assertThat(OnBroker.counts(demo, "plant_violations", "command_violations", "model_in_service"))
        .containsExactly(0, 0, 2);
    Run.assertGapHalved(demo);
    assertThat(folder.resolve("my data/model.json"))
        .content(UTF_8)
        .contains("robot-arm", "angle_rad");
    assertThat(Browser.bodyOf(folder.resolve("my data/report.html"), folder))
        .contains("Command's gap (rad)", "overload_nm")
        .doesNotContain("(A)", "surge");
  }

  @Test
  void theSmallWheelGoesRoundFromIdleOnTheFastPath() throws Exception {
    String parameters = ServiceProcess.ROOT.resolve("examples/small-wheel.txt").toString();
    JsonNode demo = Demos.run(folder, "--parameters", parameters, Demos.ONE_LEARNER);

    assertThat(OnBroker.counts(demo, "plant_violations", "command_violations", "samples_rejected"))
        .containsOnly(0);
    // A retrained model may beat the factory's only narrowly here, so either may be in service.
    assertThat(OnBroker.counts(demo, "samples_labelled", "dataset_rows"))
        .containsExactly(300_000, 50_000);
    assertThat(Run.of("plant", "--parameters", parameters, "--json").json().get("path").asText())
        .isEqualTo("tuned");
  }

  @Test
  void aDisturbedNoisyFleetIsRetrainedOnItsEstimates() throws Exception {
    JsonNode demo =
        Demos.run(
            folder,
            "--plant",
            "nine-state",
            "--disturbed",
            "--noise",
            "--robust",
            Demos.ONE_LEARNER);

    Run.assertGapHalved(demo);
    assertThat(demo.required("faulty_vehicles")).isEmpty();
    assertThat(demo.required("peak_surge_pa").asDouble()).isNegative();
    assertThat(1.9 - demo.required("peak_starvation").asDouble()).isGreaterThan(1.88);
    assertThat(
            ModelRecords.readFile(folder.resolve("my data/model.json"), new AirPathPlant().spec())
                .getMargins())
        .hasSize(3);
    assertThat(Browser.bodyOf(folder.resolve("my data/report.html"), folder))
        .contains("0 of 50", "RMS error in surge (Pa)");
  }
}

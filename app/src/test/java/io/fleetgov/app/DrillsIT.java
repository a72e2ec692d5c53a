package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo with a fault staged on the way. */
class DrillsIT {
  @TempDir Path folder;

  @Test
  void theDrillsPoorCanaryIsRolledBackWithNoViolationAndNoSampleLost() throws Exception {
    JsonNode drill =
        Demos.run(
            folder,
            "--drill",
            "bad-model",
            "--vehicles",
            "6",
            "--duration",
            "8",
            Demos.ONE_LEARNER);

    assertThat(drill.get("releases").valueStream().limit(3))
        .map(row -> row.get("event").asText() + " " + row.get("subject"))
        .containsExactly("deployed 1", "canary_started 2", "rolled_back 2");
    assertThat(drill.at("/releases/1/signed_by"))
        .hasSize(1)
        .isEqualTo(drill.at("/releases/0/signed_by"));
    assertThat(drill.at("/releases/1/on_subject").asInt()).isBetween(1, 5);
    assertThat(drill.at("/verdict/1").asText()).containsIgnoringCase("model 2 was rolled back");
    assertThat(drill.get("adoption")).noneMatch(row -> row.get("version").asInt() == 2);
    assertThat(OnBroker.counts(drill, "samples_sent", "samples_decided", "samples_labelled"))
        .containsOnly(4_800);
    assertThat(OnBroker.counts(drill, "rollbacks", "command_violations", "applied_violations"))
        .containsExactly(1, 0, 0);
  }

  @Test
  void withFaultyVehiclesAboutItStillReleasesAndNamesThem() throws Exception {
    JsonNode drill =
        Demos.run(folder, "--drill", "faulty-vehicles", "--duration", "40", Demos.ONE_LEARNER);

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
}

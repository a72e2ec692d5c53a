package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.app.mqtt.Agent;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's one command for the whole way, from the C governor and back to it. */
class MqttLoopIT {
  @TempDir Path folder;

  @Test
  void aModelTrainedOnTheAgentsTelemetryReachesThemThroughBothStages() throws Exception {
    Tools.require("mosquitto", "mosquitto_passwd", "cmake", "make");
    Agent.requireLibraries(folder);
    // The script changes its folder, and these options name files in this one.
    Path data = folder.resolve("my data");
    String options =
        String.join(" ", BriefJvm.optionsIn(folder)).replace("File=", "File=" + folder + "/");
    ServiceProcess script =
        new ServiceProcess(
            ServiceProcess.ROOT.resolve("examples/mqtt-loop.sh"),
            folder,
            Map.of("FLEETGOV_JAVA_OPTS", options),
            "my data",
            Ports.free());
    Run run = script.awaitEnd();

    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.out())
        .containsSubsequence("enters the shadow", "is the canary", "goes to the whole fleet");
    JsonNode report = new ObjectMapper().readTree(data.resolve("report.json").toFile());
    assertThat(OnBroker.counts(report, "samples_rejected", "applied_violations")).containsOnly(0);
    assertThat(report.required("faulty_vehicles")).isEmpty();
    assertThat(report.get("adoption_by_vehicle"))
        .hasSize(8)
        .allMatch(vehicle -> vehicle.get("version").asInt() > 0);
  }
}

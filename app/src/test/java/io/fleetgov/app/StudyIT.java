package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.fleet.internal.release.ModelRecords;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The study of the paper, and its page in a real browser. */
class StudyIT {
  @TempDir Path folder;

  @Test
  void theStudyShowsThePapersFindings() throws Exception {
    ServiceProcess.rehearse(folder, "study", "--out", "my study", "--json").json();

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
            "guard_holds",
            "network_earns_its_place");
    assertThat(results.at("/tuning/0/rmse_a").asDouble()).isPositive().isLessThanOrEqualTo(0.055);
    assertThat(results.at("/tuning/2/rmse_a").asDouble()).isPositive().isLessThanOrEqualTo(0.196);
    assertThat(
            ModelRecords.readFile(
                    folder.resolve("my study/models/partial-rbar.json"), new AirPathPlant().spec())
                .getRbar())
        .hasSize(3);
    String page = Browser.bodyOf(folder.resolve("my study/report.html"), folder);
    assertThat(page.split("<canvas", -1)).hasSize(25);
    assertThat(page).contains("<td class=\"paper\">0.196</td>").doesNotContain("undefined", "NaN");
  }
}

package io.fleetgov.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.InService;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Plant PLANT = new AirPathPlant();

  @Test
  void gapsLeaveOutSteadySamplesAndViolationsUseTheTolerance() {
    DecisionFrame frame = decisions("car", 150, 200, 200);
    frame.setNominalA(List.of(150.0, 153.0, 164.0));
    frame.setLabelA(List.of(150.0, 156.0, 160.0));
    List<Double> safe = List.of(1.0, 1.0, 1.0);
    frame.setMargins(List.of(safe, List.of(-0.09, -0.11, 5.0), safe));
    frame.setProposalPeaks(
        List.of(
            List.of(Double.NaN, 2e-6, 0.0),
            List.of(Double.NaN, 0.0, 0.09),
            List.of(Double.NaN, 0.0, 0.0)));
    DecisionTally tally = new DecisionTally(PLANT.spec());

    tally.add(frame);

    JsonNode model = tally.models().get(0).toJson();
    assertThat(model.get("samples").asInt()).isEqualTo(3);
    assertThat(model.get("nominal_rmse_a").asDouble()).isEqualTo(Math.sqrt((9 + 16) / 2.0));
    assertThat(model.get("no_network_nominal_rmse_a").asDouble())
        .isEqualTo(Math.sqrt((36 + 100) / 2.0));
    assertThat(model.get("proposal_violations").asInt()).isEqualTo(1);
    assertThat(tally.safety().toJson().get("command_violations").asInt()).isEqualTo(1);
  }

  @Test
  void aBrowserDrawsEveryChartAndShowsAnIdAsText(@TempDir Path folder) throws Exception {
    DecisionFrame frame = decisions("</script><img src=x>$1", 150, 200, 200);
    DecisionTally tally = new DecisionTally(PLANT.spec());
    tally.add(frame);
    VehicleTraces traces = new VehicleTraces();
    traces.add(frame);

    String page = render(folder, tally, traces);

    assertThat(Pattern.compile("<canvas").matcher(page).results()).hasSize(4);
    assertThat(page)
        .contains("<option>&lt;/script&gt;&lt;img src=x&gt;$1</option>", "surge line", "<td>3</td>")
        .doesNotContain("<img");
  }

  @Test
  void withNoDecisionsThePageSaysSo(@TempDir Path folder) throws Exception {
    assertThat(render(folder, new DecisionTally(PLANT.spec()), new VehicleTraces()))
        .contains("<p id=\"empty\">No sample")
        .doesNotContain("<canvas");
  }

  /**
   * The body as headless Chromium holds it once the page's scripts have run, less those scripts.
   */
  private static String render(Path folder, DecisionTally tally, VehicleTraces traces)
      throws Exception {
    Optional<Path> chromium =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(place -> Path.of(place, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(chromium.isPresent(), "no chromium on the PATH");
    Path page = folder.resolve("report.html");
    HtmlReport.write(
        page,
        new Figures().withRows("models", tally.models()).withRows("releases", List.of()),
        traces);

    List<String> command =
        new ArrayList<>(
            List.of(chromium.get().toString(), "--user-data-dir=" + folder.resolve("profile")));
    Collections.addAll(
        command,
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--dump-dom",
        page.toUri().toString());
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Path dom = folder.resolve("dom.html");
    Path log = folder.resolve("browser.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      browser.destroyForcibly();
    }
    // Script errors and blocked fetches both land on the console.
    assertThat(Files.readString(log)).doesNotContain("CONSOLE");
    String html = Files.readString(dom);
    return html.substring(html.indexOf("<body>"), html.indexOf("<script id=\"data\""));
  }

  /** Samples at rest at 150 A, with these demands. */
  private static DecisionFrame decisions(String vehicleId, double... demandsA) {
    SampleBatch samples = new SampleBatch(PLANT.spec(), demandsA.length);
    IntStream.range(0, demandsA.length)
        .forEach(i -> samples.set(i, PLANT.equilibrium(150), 150, demandsA[i]));
    DecisionFrame frame =
        new DecisionFrames(PLANT, InService.baseline(PLANT.spec())).decide(samples, List.of());
    frame.setVehicleId(vehicleId);
    frame.setSequence(LongStream.range(0, demandsA.length).boxed().toList());
    frame.setTimeS(frame.getSequence().stream().map(sequence -> sequence / 100.0).toList());
    return frame;
  }
}

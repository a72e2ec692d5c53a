package io.fleetgov.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.Browser;
import io.fleetgov.app.Frames;
import io.fleetgov.app.internal.verdict.FleetVerdict;
import io.fleetgov.app.internal.verdict.Observed;
import io.fleetgov.app.internal.verdict.Tracking;
import io.fleetgov.app.internal.verdict.Verdict;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.evaluation.FrameEvaluator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.ObservedFrame;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.schemas.internal.format.Columns;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Plant PLANT = new AirPathPlant();

  /** No model in service, and in the shadow one so cautious that it stalls. */
  private static final Lineup LINEUP =
      new Lineup(
          1,
          NumberedModel.baseline(PLANT.spec()),
          null,
          0,
          List.of(new NumberedModel(2, Model.baseline(PLANT.spec()).withMbar(10, 20, 0))));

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
    JsonNode model = report(frame).toJson().at("/models/0");
    assertThat(model.get("samples").asInt()).isEqualTo(3);
    assertThat(model.get("nominal_rmse_a").asDouble()).isEqualTo(Math.sqrt((9 + 16) / 2.0));
    assertThat(model.get("no_network_nominal_rmse_a").asDouble())
        .isEqualTo(Math.sqrt((36 + 100) / 2.0));
    assertThat(model.get("proposal_violations").asInt()).isEqualTo(1);
    assertThat(safety(frame).toJson().get("command_violations").asInt()).isEqualTo(1);
  }

  @Test
  void eachFigureRestsOnTheSamplesOfItsModelVehicleAndWindow() {
    DecisionFrame unlabelled = decisions("a", 200, 200, 200, 200);
    unlabelled.setLabelA(List.of());
    unlabelled.setShadows(List.of());
    unlabelled.setAppliedPeaks(List.of());

    Figures figures =
        report(decisions("a", 150, 200), decisions("b", 151), unlabelled, decisions("b", 200));

    JsonNode report = figures.toJson();
    assertThat(report.at("/models/0/samples").asInt()).isEqualTo(8);
    assertThat(report.at("/models/0/label_share").asDouble()).isEqualTo(0.5);
    assertThat(report.get("vehicles"))
        .map(
            row ->
                row.get("vehicle_id").asText()
                    + row.get("version")
                    + ":"
                    + row.get("active_samples"))
        .containsExactly("a0:1", "a2:1", "b0:2", "b2:2");
    assertThat(report.get("windows"))
        .map(row -> row.get("labelled_samples").asInt())
        .containsExactly(3, 3, 1, 1);
    JsonNode pair = report.at("/comparisons/0");
    assertThat(pair.get("label_share").asDouble()).isEqualTo(0.5);
    assertThat(List.of(pair.at("/model/stalls").asInt(), pair.at("/in_service/stalls").asInt()))
        .containsExactly(2, 0);
    assertThat(pair.at("/worst_vehicles/0/vehicle_id").asText()).isEqualTo("a");
    // 200 A at once takes the oxygen ratio from 2 to 1.5, against a limit of 1.9.
    assertThat(report.at("/applied/violations_starvation").asInt()).isEqualTo(2);
    assertThat(report.at("/applied/deepest_starvation").asDouble()).isCloseTo(0.4, within(1e-6));
    assertThat(TextReport.of(figures).toText())
        .contains(
            "model 2 beside no model in service",
            "trace of the worst violation, applied",
            "157.89");
  }

  @Test
  void theDemandThatWasNotServedIsShownHoweverAbsurdItIs() {
    DecisionFrame wild = decisions("car", 200, 320, 25);
    assertThat(safety(wild).toText())
        .containsIgnoringWhitespaces(
            "demands_clamped 2", "unserved_mean_a 60", "unserved_worst_a -100");
    assertThat(safety(wild, decisions("car", 1e308, 1e308)).toText())
        .contains("5.000e+307", "1.000e+308");
  }

  @Test
  void anEpisodeIsOneEventWithTheSamplesAroundIt() {
    double[] demandsA = new double[40];
    DecisionFrame[] frames = new DecisionFrame[12];
    for (int i = 0; i < frames.length; i++) {
      Arrays.fill(demandsA, 150);
      demandsA[5] = Map.of(2, 200, 3, 250, 10, 180).getOrDefault(i, 150);
      frames[i] = decisions("car", demandsA);
      frames[i].setSequence(LongStream.range(40L * i, 40L * i + 40).boxed().toList());
    }

    List<JsonNode> episodes =
        report(frames)
            .toJson()
            .get("episodes")
            .valueStream()
            .filter(
                episode ->
                    episode.get("version").isNull()
                        && episode.get("kind").asText().equals("violation"))
            .toList();

    assertThat(episodes).map(episode -> episode.get("sequence").asInt()).containsExactly(125, 405);
    assertThat(episodes.get(0).get("trace"))
        .map(point -> point.get("sequence").asInt())
        .isEqualTo(IntStream.rangeClosed(75, 175).boxed().toList());
  }

  @Test
  void aBrowserDrawsEveryChartAndShowsAnIdAsText(@TempDir Path folder) throws Exception {

    String page = render(folder, decisions("</script><img src=x>$1", 150, 200, 200));

    assertThat(Pattern.compile("<canvas").matcher(page).results()).hasSize(7);
    assertThat(page)
        .contains(
            "<option>&lt;/script&gt;&lt;img src=x&gt;$1</option>",
            "surge line",
            "<td>3</td>",
            "Caught by the guard",
            "model 2 beside no network in service",
            "The applied command risked starvation by 0.4",
            "<strong class=\"act\">Yes.</strong>")
        .doesNotContain("<img");
  }

  @Test
  void withNoDecisionsThePageSaysSo(@TempDir Path folder) throws Exception {
    assertThat(render(folder))
        .contains("Not known yet.", "No sample has been decided.")
        .doesNotContain("<canvas", "class=\"act\"");
  }

  @Test
  void aKeyThatThePageReadsAndTheFiguresLackFailsItsTest(@TempDir Path folder) {
    DecisionFrame frame = decisions("car", 150, 200, 200);
    ObjectNode figures = report(frame).toJson();
    figures.remove("rollbacks");
    figures.withObject("/models/0").remove("stalls");
    assertThatThrownBy(() -> render(folder, new Figures(figures), frame))
        .hasMessageContainingAll("no key \"rollbacks\"", "no key \"stalls\"");
  }

  @Test
  void theOxygenChartShowsWhatTheVehicleDidAndNotWhatTheGovernorWould() {
    VehicleTraces traces = new VehicleTraces(PLANT);
    traces.add(decisions("car", 200));
    assertThat(traces.toJson().at("/vehicles/0/oxygen_ratio/0").asDouble())
        .isCloseTo(1.5, within(1e-5));
  }

  private static String render(Path folder, DecisionFrame... frames) throws Exception {
    return render(folder, report(frames), frames);
  }

  private static String render(Path folder, Figures figures, DecisionFrame... frames)
      throws Exception {
    Path page = folder.resolve("report.html");
    VehicleTraces traces = new VehicleTraces(PLANT);
    Arrays.stream(frames).forEach(traces::add);
    Verdict verdict =
        new FleetVerdict(PLANT.spec(), Observed.of(history(frames)))
            .under(Tracking.withNoModel("None is released"));
    HtmlReport.write(page, new Outcome(figures, verdict), traces);

    return Browser.bodyOf(page, folder);
  }

  private static Figures safety(DecisionFrame... frames) {
    return SummaryFigures.safety(history(frames).counts());
  }

  /** Frames are decided a second apart, in windows of two. */
  private static FleetHistory history(DecisionFrame... frames) {
    FleetHistory history = new FleetHistory(PLANT.spec(), Duration.ofSeconds(2));
    FrameSummariser summariser = new FrameSummariser(PLANT);
    for (int i = 0; i < frames.length; i++) {
      history.add(
          summariser
              .sum(frames[i], new FrameFaults(), FrameSummariser.EstimatorStore.inMemory())
              .at(0, i, 1_000L * i));
    }
    return history;
  }

  private static Figures report(DecisionFrame... frames) {
    FleetHistory history = history(frames);
    ModelCatalog catalog = new ModelCatalog(PLANT.spec(), Trust.ANYONE);
    return ShadowDetail.of(
            history,
            PLANT,
            List.of(),
            places ->
                places.stream()
                    .distinct()
                    .collect(
                        Collectors.toMap(place -> place, place -> frames[(int) place.offset()])))
        .withAll(SummaryFigures.of(history.counts()))
        .withAll(FleetReport.parts(PLANT.spec(), history, catalog))
        .with("frames_waiting", 0)
        .with("budget", 0)
        .with("rollbacks", 0);
  }

  /** Samples at rest at 150 A, with these demands applied ungoverned. */
  private static DecisionFrame decisions(String vehicleId, double... demandsA) {
    TelemetryFrame frame = Frames.atRest(vehicleId, "trip", demandsA.length, 150);
    frame.setDemandA(Columns.toList(demandsA));
    frame.setAppliedA(frame.getDemandA());
    frame.setRelease(0);
    return new FrameEvaluator(StateEstimation.direct(PLANT), Budget.NONE, LINEUP)
        .decide(ObservedFrame.direct(frame, PLANT), FrameEvaluator.Depth.LABELLED, 0);
  }
}

package io.fleetgov.trainer.internal.plantfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Bisection;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.airpath.CompressorMap;
import io.fleetgov.core.internal.airpath.MapPoint;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
  private static final AirPathPlant PAPERS = SimulatedLog.PAPERS;

  @Test
  void aStackWithThePapersEquationsGetsItsParametersBack() {
    Map<String, Double> truth =
        Map.of(
            "throttle_area_m2",
            0.0022,
            "compressor_inertia_kg_m2",
            7e-5,
            "target_oxygen_ratio",
            2.05);
    Interval driven = new Interval(170, 280);
    Scenario scenario = new Scenario(SimulatedLog.steps(1, driven), null, null, 1L);
    Draft draft = new Draft(Map.of());
    LogFit fit = SimulatedLog.of(new AirPathPlant(truth), scenario, 150, 60, 50).fit(draft);

    truth.forEach(
        (key, value) ->
            assertThat(draft.values().get(key)).as(key).isCloseTo(value, withinPercentage(5)));
    assertThat(draft.values()).containsEntry("manifold_polytropic_index", 1.0);
    assertThat(fit.after.ofSensor(0)).isCloseTo(500, withinPercentage(10));
    // With no sensor of the voltage, the integrator makes up for any offset.
    assertThat(fit.leftAlone).contains("feedforward_offset_v");
    assertThat(draft.changes()).map(Draft.Change::key).doesNotContainAnyElementsOf(fit.leftAlone);
    assertThat(fit.warnings).anyMatch(line -> line.contains("hardly cover 125 to 1"));
  }

  @Test
  void aLogAtRestTellsNothingOfTheDynamicsAndAShortOneIsRefused() {
    Scenario resting = new Scenario(Profiles.ofLevels(40, 191), null, null, 1L);

    assertThat(SimulatedLog.of(PAPERS, resting, 100, 100, 40).fit(new Draft(Map.of())).leftAlone)
        .contains("compressor_inertia_kg_m2", "cathode_volume_m3", "manifold_volume_m3");
    assertThatThrownBy(
            () -> SimulatedLog.of(PAPERS, resting, 100, 100, 20).fit(new Draft(Map.of())))
        .hasMessageContaining("17 s of driving to fit to, and it takes 30 s");
  }

  @Test
  void whatTheUserStatesOfAManifoldOrAMarginStands() {
    Climate hot = new Climate(358, 0.25);
    Scenario scenario = new Scenario(SimulatedLog.steps(1, new Interval(150, 290)), null, hot, 1L);
    Map<String, Double> stated =
        Map.of("manifold_polytropic_index", 1.0, "min_margin_pressure_pa", 6_000.0);
    Draft draft = new Draft(stated);
    LogFit fit = SimulatedLog.of(PAPERS, scenario, 100, 60, 35).fit(draft);

    assertThat(draft.values()).containsAllEntriesOf(stated);
    assertThat(fit.assumed)
        .containsExactly("choked_pressure_ratio")
        .doesNotContainAnyElementsOf(fit.leftAlone);
  }

  @Test
  void ofTwoParametersThatActAlikeOnlyOneIsTold() {
    assertThat(ParameterSearch.told(new double[][] {{100, 200, 0}, {200, 400, 0}, {0, 0, 9}}))
        .containsExactly(1, 2);
  }

  /** Points of the paper's map, from its surge line to its choke line, with 0.2 % of noise. */
  private static List<MapPoint> tableOfThePapersMap(long seed) {
    CompressorMap map = new CompressorMap(new AirPathConstants(AirPathParameters.defaults()));
    Random random = new Random(seed);
    List<MapPoint> points = new ArrayList<>();
    for (int speed = 5_000; speed <= 11_000; speed += 1_000) {
      double omega = speed;
      double surge =
          Bisection.lastTrue(1, 5, ratio -> ratio < 50 * map.flowAt(omega, ratio * 101_325) - 0.1);
      double choke =
          Bisection.lastTrue(
              1, 5, ratio -> ratio < 15.27 * map.flowAt(omega, ratio * 101_325) + 0.6);
      for (int i = 0; i <= 5; i++) {
        double ratio = surge + (choke - surge) * i / 5;
        double flowKgS = map.flowAt(omega, ratio * 101_325) * (1 + 0.002 * random.nextGaussian());
        points.add(
            new MapPoint(
                omega,
                flowKgS,
                ratio,
                i == 0 ? MapPoint.Line.SURGE : i == 5 ? MapPoint.Line.CHOKE : MapPoint.Line.NONE));
      }
    }
    return points;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aTableOfThePapersMapGivesThePapersSteadyStatesAndLines(long seed) {
    Draft draft = new Draft(Map.of("surge_slope_s_kg", 70.0, "map_beta_0", 9.0));
    List<MapPoint> points = tableOfThePapersMap(seed);
    MapFit fit = new MapFit(draft, points);
    Map<String, Double> found = draft.values();
    Plant plant = new AirPathPlant(found);

    assertThat(fit.distance.value()).isLessThan(0.005);
    assertThat(fit.warnings).isEmpty();
    assertThat(found.get("surge_slope_s_kg")).isCloseTo(50, withinPercentage(2));
    assertThat(points)
        .filteredOn(point -> point.line() == MapPoint.Line.SURGE)
        .allMatch(
            point ->
                point.pressureRatio() + 1e-5
                    >= found.get("surge_slope_s_kg") * point.flowKgS() + found.get("surge_offset"));
    for (double currentA = 125; currentA <= 300; currentA += 25) {
      assertThat(plant.equilibrium(currentA)[1])
          .isCloseTo(PAPERS.equilibrium(currentA)[1], withinPercentage(1));
    }
  }

  @Test
  void aTableOfTooFewSpeedsIsRefusedAndOneWithNoMarksKeepsTheLines() {
    List<MapPoint> points = tableOfThePapersMap(1);
    assertThatThrownBy(() -> new MapFit(new Draft(Map.of()), points.subList(0, 12)))
        .hasMessageContaining("12 points at 2 speeds");

    Draft draft = new Draft(Map.of());
    MapFit fit =
        new MapFit(
            draft, points.stream().filter(point -> point.line() == MapPoint.Line.NONE).toList());
    assertThat(fit.warnings).anyMatch(line -> line.contains("does not mark a rising surge line"));
    assertThat(draft.values()).containsEntry("surge_slope_s_kg", 50.0);
  }
}

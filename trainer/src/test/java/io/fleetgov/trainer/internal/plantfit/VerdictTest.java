package io.fleetgov.trainer.internal.plantfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.airpath.NineStateProcess;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.Simulator;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import io.fleetgov.trainer.internal.compare.LogComparison;
import io.fleetgov.trainer.internal.compare.Misfit;
import io.fleetgov.trainer.internal.compare.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From one log of a nine-state plant to a fit, and from another to a verdict that holds. */
class VerdictTest {
  @ParameterizedTest
  @CsvSource({"353, 0.5", "358, 0.25", "348, 0.8"})
  void whatIsSaidOfAFleetIsTrueOfIt(double stackK, double humidity) {
    Climate climate = new Climate(stackK, humidity);
    Interval window = NineStateProcess.window(SimulatedLog.PAPERS, climate);
    IntFunction<Scenario> driving =
        seed -> new Scenario(SimulatedLog.steps(seed, window), window, climate, (long) seed);
    LogFit fit =
        SimulatedLog.of(SimulatedLog.PAPERS, driving.apply(11), 100, 100, 120)
            .fit(new Draft(Map.of()));
    Plant fitted = fit.fitted;
    assertThat(fit.before.grade()).isEqualTo(Misfit.Grade.POOR);
    assertThat(fit.after.grade()).isEqualTo(Misfit.Grade.GOOD);

    SimulatedLog log = SimulatedLog.of(SimulatedLog.PAPERS, driving.apply(12), 100, 100, 120);
    LogComparison.Sides said = log.compare(fitted).total;
    assertThat(said.logged().violations(1))
        .isBetween(log.samplesInSurgeBy(2_000), log.samplesInSurgeBy(-1_000));
    assertThat(said.logged().peak(1))
        .isPositive()
        .isCloseTo(Collections.max(log.surgePa()), within(3_000.0));
    assertThat(said.logged().peak(0)).isCloseTo(Collections.max(log.starvation()), within(0.04));
    assertThat(said.slewed().violations()).isZero();

    Scenario quiet = new Scenario(Profiles.ofLevels(30, window.min()), window, climate, 13L);
    assertThat(
            SimulatedLog.of(SimulatedLog.PAPERS, quiet, 100, 100, 30)
                .compare(fitted)
                .total
                .logged()
                .violations())
        .isZero();

    StateEstimation onBoard =
        StateEstimation.from(Sensors.named(fitted, SimulatedLog.SENSORS), fitted);
    Scenario truth =
        new Scenario(
            driving.apply(12).profile(), window, Simulator.of(SimulatedLog.PAPERS, climate), 14L);
    Governor governor = onBoard.newGovernor(Governors::guarded, Model.baseline(fitted.spec()));
    RunSummary driven =
        new RunSummary(ClosedLoop.supervised(onBoard, governor, truth, 120), each -> {});
    assertThat(driven.peak(1)).isNegative();
    assertThat(1.9 - driven.peak(0)).isGreaterThanOrEqualTo(1.88);
    assertThat(driven.lagRms()).isCloseTo(said.governed().lagRms(), withinPercentage(20));
  }

  @Test
  void noLimiterOnAGridIsBothSafeAndQuickerThanTheOneFound() {
    Plant plant = SimulatedLog.PAPERS;
    DemandProfile demand = Profiles.ofLevels(3, 170, 260, 150, 215);
    LogComparison comparison =
        SimulatedLog.of(plant, new Scenario(demand, null, null, 1L), 100, 100, 12).compare(plant);
    List<Double> safeLagsA = new ArrayList<>();
    for (double rise = 10; rise < 500; rise *= 1.2) {
      for (double fall = 10; fall < 100; fall *= 1.1) {
        RunSummary run = new RunSummary(plant, new SlewGovernor(plant.spec(), rise, fall), demand);
        if (run.violations() == 0) {
          safeLagsA.add(run.lagRms());
        }
      }
    }
    double bestA = Collections.min(safeLagsA);

    assertThat(comparison.total.slewed().violations()).isZero();
    assertThat(comparison.total.slewed().lagRms()).isBetween(0.9 * bestA, 1.005 * bestA);
  }

  @Test
  void lagAndChargeAreThoseOfTheRamp() {
    // 40 A at 20 A/s: a triangle of 2 s in a log of 6.
    Scenario step = new Scenario(Profiles.ofLevels(3, 170, 210), null, null, 1L);
    Tally logged =
        SimulatedLog.of(SimulatedLog.PAPERS, step, 20, 20, 6)
            .compare(SimulatedLog.PAPERS)
            .total
            .logged();

    assertThat(logged.undelivered()).isCloseTo(40, withinPercentage(1));
    assertThat(logged.lagRms()).isCloseTo(40 * Math.sqrt(2.0 / 3 / 6), withinPercentage(1));
  }
}

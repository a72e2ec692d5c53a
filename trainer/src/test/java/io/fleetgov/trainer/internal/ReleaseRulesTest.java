package io.fleetgov.trainer.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.fleet.internal.stages.DriftWatch;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReleaseRulesTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final Scorecard SERVING = new Scorecard(1.0, 0.1, 0, 0, Tuning.MBAR, Map.of());

  @Test
  void theOfflineGateAllowsNoLossInSafetyOrTracking() {
    assertThat(new Scorecard(0.5, 0.05, 0.01, 0, Tuning.MBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .isEmpty();
    assertThat(
            SERVING.lossAgainst(
                new Scorecard(2, Double.NaN, Double.NaN, 0, Tuning.MBAR, Map.of()), SPEC))
        .isEmpty();
    assertThat(
            new Scorecard(0.5, 0.015, 0, 0, Tuning.MBAR, Map.of())
                .lossAgainst(new Scorecard(1, 0.005, 0, 0, Tuning.MBAR, Map.of()), SPEC))
        .isEmpty();

    assertThat(new Scorecard(0.5, 0.101, 0, 0, Tuning.MBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .get()
        .asString()
        .contains("closed-loop RMSE");
    assertThat(new Scorecard(0.5, 0.05, 0.9, 0, Tuning.MBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .get()
        .asString()
        .contains("deepest violation");
    assertThat(new Scorecard(0.5, 0.05, 0, 1, Tuning.MBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .get()
        .asString()
        .contains("commands violate");
    assertThat(
            new Scorecard(0.5, Double.NaN, 0, 0, Tuning.MBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .isPresent();
  }

  @Test
  void trainingIsDueOnEnoughRowsOrOnAnyAfterThePeriodOrADrift() {
    Schedule schedule = new Schedule(1000, Duration.ofMinutes(10), 2);
    DriftWatch.Reading drift = new DriftWatch.Reading(1, 1.01, 0.5, Instant.EPOCH);

    assertThat(schedule.causeOfFirst(Duration.ofSeconds(29))).isEmpty();
    assertThat(schedule.causeOfFirst(Duration.ofSeconds(30))).isPresent();
    assertThat(Schedule.NEVER.causeOfFirst(Duration.ofDays(1))).isEmpty();
    assertThat(schedule.cause(1000, Duration.ZERO, Optional.empty())).isPresent();
    assertThat(schedule.cause(999, Duration.ofMinutes(9), Optional.empty())).isEmpty();
    assertThat(schedule.cause(1, Duration.ofMinutes(10), Optional.empty())).isPresent();
    assertThat(schedule.cause(1, Duration.ZERO, Optional.of(drift)))
        .get()
        .asString()
        .contains("drifted");
    assertThat(schedule.cause(0, Duration.ofDays(1), Optional.of(drift))).isEmpty();
    assertThat(schedule.isDrift(drift)).isTrue();
    assertThat(schedule.isDrift(new DriftWatch.Reading(1, 0.99, 0.5, Instant.EPOCH))).isFalse();
  }

  @Test
  void rbarIsHeldToTheTrackingOfRbarAlone() {
    Scorecard cautious = new Scorecard(0.5, 2, 0, 0, Tuning.RBAR, Map.of());
    assertThat(cautious.lossAgainst(SERVING, SPEC)).isEmpty();
    assertThat(cautious.lossAgainst(new Scorecard(1, 1, 0, 0, Tuning.RBAR, Map.of()), SPEC))
        .isPresent();
    assertThat(new Scorecard(0.5, 2, 0.9, 0, Tuning.RBAR, Map.of()).lossAgainst(SERVING, SPEC))
        .isPresent();
  }
}

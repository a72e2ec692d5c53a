package io.fleetgov.trainer.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReleaseRulesTest {
  private static final Scorecard SERVING = new Scorecard(1.0, 0.1, 0, 0, 0, 2);

  @Test
  void aModelMustWinOnEveryMeasure() {
    assertThat(new Scorecard(0.5, 0.05, 9, 0.01, 0, 2).shortfallAgainst(SERVING)).isEmpty();
    assertThat(SERVING.shortfallAgainst(SERVING)).isPresent();
    assertThat(SERVING.shortfallAgainst(new Scorecard(2, Double.NaN, 9, Double.NaN, 0, 2)))
        .isEmpty();
    assertThat(new Scorecard(0.5, 0.2, 0, 0, 0, 2).shortfallAgainst(SERVING))
        .get()
        .asString()
        .contains("closed-loop RMSE");
    assertThat(new Scorecard(1.5, 0.05, 0, 0, 0, 2).shortfallAgainst(SERVING))
        .get()
        .asString()
        .contains("test trips");
    assertThat(new Scorecard(0.5, 0.05, 1, 0.9, 0, 2).shortfallAgainst(SERVING))
        .get()
        .asString()
        .contains("deepest violation");
    assertThat(new Scorecard(0.5, 0.05, 0, 0, 1, 2).shortfallAgainst(SERVING))
        .get()
        .asString()
        .contains("guarded");
    assertThat(new Scorecard(0.5, Double.NaN, 0, 0, 0, 2).shortfallAgainst(SERVING)).isPresent();
  }

  @Test
  void trainingIsDueOnEnoughRowsOrOnAnyAfterThePeriod() {
    Schedule schedule = new Schedule(1000, Duration.ofMinutes(10));
    assertThat(schedule.isDue(1000, Duration.ZERO)).isTrue();
    assertThat(schedule.isDue(999, Duration.ofMinutes(9))).isFalse();
    assertThat(schedule.isDue(1, Duration.ofMinutes(10))).isTrue();
    assertThat(schedule.isDue(0, Duration.ofDays(1))).isFalse();
  }
}

package io.fleetgov.example.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.List;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class RobotArmTest {
  private static final DemandProfile LIFT_AND_LOWER = Profiles.ofLevels(4, 0, 1.5, 0.1);

  private final Plant arm = ServiceLoader.load(Plant.class).findFirst().orElseThrow();

  @Test
  void ungovernedItBreaksBothLimitsAndGovernedNeither() {
    RunSummary none = new RunSummary(arm, Governors.none(arm), LIFT_AND_LOWER);
    ClosedLoop guarded =
        new ClosedLoop(arm, Governors.guarded(arm, Model.baseline(arm.spec())), LIFT_AND_LOWER);

    assertThat(List.of(none.peak(0), none.peak(1))).allMatch(peak -> peak > 1);
    assertThat(new RunSummary(guarded, each -> {}).violations()).isZero();
    assertThat(guarded.command()).isEqualTo(0.1);
  }
}

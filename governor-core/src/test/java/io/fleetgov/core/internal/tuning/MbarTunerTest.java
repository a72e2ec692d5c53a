package io.fleetgov.core.internal.tuning;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.List;
import org.junit.jupiter.api.Test;

class MbarTunerTest {
  @Test
  void itFindsTheLowestBoundsThatHold() {
    DemandProfile profile = Profiles.ofLevels(3, 150, 220, 280, 180, 250, 130, 280, 130, 200);

    Model tuned = new MbarTuner(PLANT, List.of(profile)).tune(Model.baseline(SPEC)).orElseThrow();

    // An independent implementation gets the same. Choke never binds, so it stays at 0.
    assertThat(tuned.mbar()).containsExactly(-5e-5, 16, 0);
    assertThat(violations(tuned, profile)).isZero();
    assertThat(violations(tuned.withMbar(-6e-5, 16, 0), profile)).isPositive();
    assertThat(violations(tuned.withMbar(-5e-5, 15, 0), profile)).isPositive();
  }

  @Test
  void aProfileThatNearsNoLimitLeavesEveryBoundAtZero() {
    MbarTuner tuner = new MbarTuner(PLANT, List.of(Profiles.ofLevels(0.5, 200, 201, 200)));
    assertThat(tuner.tune(Model.baseline(SPEC)).orElseThrow().mbar()).containsOnly(0);
  }

  @Test
  void itEndsWhenTheDemandIsNeverHeldBack() {
    // This step brings the oxygen ratio to 1.902: near its limit, and still admissible. Its row,
    // -0.1 + 0.01 d + (Mbar / 2) d^2, lets d = 10.3 A through from Mbar = -5.7e-5 down.
    MbarTuner tuner = new MbarTuner(PLANT, List.of(Profiles.ofLevels(0.5, 200, 210.3)));
    assertThat(tuner.tune(Model.baseline(SPEC)).orElseThrow().mbar()).containsExactly(-6e-5, 0, 0);
  }

  @Test
  void theBoundsHoldOnEveryProfile() {
    DemandProfile gentle = Profiles.ofLevels(0.5, 200, 210.3);
    DemandProfile drop = Profiles.ofLevels(1.5, 280, 130);
    Model forGentle =
        new MbarTuner(PLANT, List.of(gentle)).tune(Model.baseline(SPEC)).orElseThrow();
    MbarTuner both = new MbarTuner(PLANT, List.of(gentle, drop));

    assertThat(both.holds(forGentle)).isFalse();
    assertThat(violations(both.tune(forGentle).orElseThrow(), drop)).isZero();
  }

  private static int violations(Model model, DemandProfile profile) {
    return new RunSummary(PLANT, Governors.mnn(PLANT, model), profile).violations();
  }
}

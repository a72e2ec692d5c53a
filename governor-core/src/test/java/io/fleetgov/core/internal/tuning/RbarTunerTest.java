package io.fleetgov.core.internal.tuning;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class RbarTunerTest {
  private static final DemandProfile PROFILE = Profiles.ofLevels(2, 150, 230, 170);
  private static final Tuner TUNER = Tuning.RBAR.on(PLANT, List.of(PROFILE));

  @Test
  void itHoldsAndIsMoreConservativeThanMbar() {
    Model baseline = Model.baseline(SPEC);
    Model rbar = TUNER.tune(baseline).orElseThrow();
    Model mbar = Tuning.MBAR.on(PLANT, List.of(PROFILE)).tune(baseline).orElseThrow();
    RunSummary run = new RunSummary(PLANT, Governors.mnn(PLANT, rbar), PROFILE);

    assertThat(TUNER.holds(baseline.withRbar(0, 0, 0))).isFalse();
    assertThat(run.violations()).isZero();
    assertThat(rbar.rbar()[2]).isZero();
    assertThat(run.lagRms())
        .isGreaterThan(new RunSummary(PLANT, Governors.mnn(PLANT, mbar), PROFILE).lagRms());
  }

  @Test
  void itGrowsWithTheSquareOfTheNominalsMiss() {
    // A rise of 80 A, of which the network asks for too much.
    Tuner rising = Tuning.RBAR.on(PLANT, List.of(Profiles.ofLevels(2, 150, 230)));
    ToDoubleFunction<Double> starvation =
        stepA -> rising.tune(Fixtures.constantStep(stepA, 0, 0, 0)).orElseThrow().rbar()[0];
    assertThat(starvation.applyAsDouble(20.0) / starvation.applyAsDouble(10.0)).isBetween(3.0, 5.0);
  }
}

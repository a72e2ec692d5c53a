package io.fleetgov.lab.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  private static final Plant PLANT = new AirPathPlant();

  @Test
  void theMixIsHalfStepsAndHasNoSteadySample() {
    Workload workload = Workload.record(PLANT, List.of());
    List<Sample> mix = workload.mix();
    Set<Sample> steps = new HashSet<>(workload.samples(workload.stepTapes()));
    assertThat(workload.allSamples()).hasSize(240_000);
    assertThat(mix)
        .hasSize(Workload.MIX_SAMPLES)
        .allMatch(sample -> sample.demandA() != sample.previousA());
    assertThat(Set.copyOf(mix)).hasSameSizeAs(mix);
    assertThat(mix.stream().filter(steps::contains)).hasSize(Workload.MIX_SAMPLES / 2);
  }

  @Test
  void aProfileWithNothingToDecideIsRefused() {
    Workload workload = Workload.record(PLANT, List.of(Profiles.ofLevels(10, 200)));
    assertThatThrownBy(workload::mix)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("profile setting");
  }

  @Test
  void aTargetIsMetOnItsOwnSideOfTheLimitAlone() {
    Results results = new Results();
    results.measure("time", 19.99);
    assertThat(new Target("time", true, 20).isMet(results)).isFalse();
    assertThat(new Target("time", false, 20).isMet(results)).isTrue();
    results.measure("time", Double.NaN);
    assertThat(new Target("time", false, 20).isMet(results)).isFalse();
  }
}

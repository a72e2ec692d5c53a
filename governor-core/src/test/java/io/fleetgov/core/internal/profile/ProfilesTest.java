package io.fleetgov.core.internal.profile;

import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ProfilesTest {
  @Test
  void speedBecomesDemandByTheRoadLoad() {
    double[] timesS = {100, 110};
    DemandProfile profile =
        Profiles.ofSpeed(
            new Trace(timesS, new double[] {10, 20}),
            new Trace(timesS, new double[] {0.02, 0.02}),
            LoadFollowing.DEFAULT,
            SPEC.window());
    // At 15 m/s and 1 m/s^2: 2041 + 400.36 + 143.2 + 22.38 + 94.10 = 2701.04 N, so 45,317 W.
    assertThat(profile.demandAt(5)).isCloseTo(125 + 175 * 45_317 / 50_000.0, within(0.01));
    assertThat(profile.demandAt(9.9)).isEqualTo(300);
  }

  @Test
  void currentIsHeldBetweenRowsAndPastTheEnd() {
    DemandProfile profile =
        Profiles.ofCurrent(new Trace(new double[] {0.1, 0.4, 1}, new double[] {150, 200, 250}));
    assertThat(DoubleStream.of(0, 0.29, 0.3, 0.89, 5).map(profile::demandAt).toArray())
        .containsExactly(150, 150, 200, 200, 250);
    assertThat(profile.repeatedFrom(0.5).demandAt(0.5)).isEqualTo(150);
  }

  @Property(tries = 30, seed = "8")
  void generatedDrivingIsSeededVariedAndInsideTheWindow(@ForAll Driving kind, @ForAll long seed) {
    double[] demands = demands(kind, seed);
    assertThat(demands).isEqualTo(demands(kind, seed)).isNotEqualTo(demands(kind, seed + 1));
    assertThat(Arrays.stream(demands).boxed()).allMatch(SPEC.window()::contains);
    assertThat(Arrays.stream(demands).distinct().count()).isGreaterThan(20);
  }

  private static double[] demands(Driving kind, long seed) {
    DemandProfile profile = kind.generate(seed, 120, LoadFollowing.DEFAULT, SPEC.window());
    return IntStream.range(0, 480).mapToDouble(i -> profile.demandAt(i / 4.0)).toArray();
  }
}

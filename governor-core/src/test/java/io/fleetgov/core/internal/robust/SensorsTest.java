package io.fleetgov.core.internal.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Health;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Supervisor;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimator and the supervisor, on other sensors than those of the state. */
class SensorsTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final List<String> THREE = List.of("p_sm", "omega_cp", "air_flow");

  /** Under a limiter that surges, with every so many samples given to the estimator. */
  private static void assertHonest(List<String> names, int stride, long seed) {
    Sensors sensors = Sensors.named(PLANT, names);
    ClosedLoop loop =
        new ClosedLoop(
            StateEstimation.from(sensors, PLANT),
            new SlewGovernor(PLANT.spec(), 80, 60),
            new Scenario(Profiles.ofLevels(2, 170, 260, 150, 215), null, null, seed),
            8);
    Estimator estimator = new Estimator(PLANT, sensors);
    Dynamics dynamics = PLANT.newDynamics();
    double[] readings = new double[sensors.size()];
    double[] values = new double[3];
    double[] deviations = new double[3];
    Rms inDeviations = new Rms();
    Rms surgePa = new Rms();
    for (int step = 0; loop.advance(); step++) {
      if (step % stride == 0) {
        Arrays.setAll(readings, loop::measured);
        estimator.update(loop.timeS(), readings, loop.sample().previous()[0], loop.command());
        dynamics.constraints(estimator.state(), loop.command(), values);
        estimator.deviations(loop.command(), deviations);
        IntStream.range(0, 3)
            .forEach(i -> inDeviations.add((values[i] - loop.constraint(i)) / deviations[i]));
        surgePa.add(values[1] - loop.constraint(1));
      }
    }
    assertThat(inDeviations.value()).as("errors in their stated deviations").isBetween(0.1, 1.2);
    // From one sample's pressure and speed, it is 4 kPa.
    assertThat(surgePa.value()).isLessThan(stride == 1 ? 1_200 : 2_500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p_sm omega_cp",
        "p_sm air_flow",
        "omega_cp air_flow",
        "p_ca omega_cp",
        "p_ca air_flow v_cm",
        "air_flow p_sm omega_cp",
        "p_ca omega_cp p_sm",
        "v_cm integrator air_flow p_sm omega_cp p_ca"
      })
  void eachSetThatIsAcceptedFindsTheConstraintsAsWellAsItSays(String names) {
    assertHonest(List.of(names.split(" ", -1)), 1, 1);
  }

  @Property(tries = 12, seed = "19")
  void soDoesASlowerLog(@ForAll @IntRange(min = 1, max = 10) int stride, @ForAll long seed) {
    assertHonest(THREE, stride, seed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      p_sm p_ca v_cm      | add compressor speed (omega_cp) or air flow (air_flow)
      omega_cp integrator | add manifold pressure (p_sm) or air flow (air_flow)
      v_cm                | add two of
      p_sm speed          | 'speed' is no sensor; there are p_ca_pa
      p_sm p_sm_pa        | named twice
      """)
  void anyOtherSetIsRefusedWithWhatWouldDo(String names, String advice) {
    assertThatThrownBy(() -> Supervisor.builder(PLANT).sensors(names.split(" ", -1)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void aRowThatRepeatsATimeHasItsOwnState() {
    Estimator estimator = new Estimator(PLANT, Sensors.named(PLANT, List.of("p_sm", "omega_cp")));
    for (double currentA : new double[] {191, 230}) {
      double[] rest = PLANT.equilibrium(currentA);
      estimator.update(1, new double[] {rest[2], rest[1]}, currentA);
      assertThat(estimator.state()[0]).isCloseTo(rest[0], withinPercentage(0.1));
    }
  }

  @Test
  void aShortRunOfSpikesIsLeftOutAndALastingChangeIsFollowed() {
    Estimator estimator = new Estimator(PLANT, Sensors.named(PLANT, List.of("p_sm", "omega_cp")));
    double[] rest = PLANT.equilibrium(191);
    List<Long> offsetsKpa = new ArrayList<>();
    for (int step = 0; step < 24; step++) {
      estimator.update(0.01 * step, new double[] {rest[2] + (step < 20 ? 0 : 60e3), rest[1]}, 191);
      offsetsKpa.add(Math.round((estimator.state()[2] - rest[2]) / 1000));
    }
    assertThat(offsetsKpa).endsWith(0L, 0L, 0L, 0L, 60L);
  }

  @Test
  void aSupervisorGovernsOnThreeSensorsAndReportsItsEstimate() {
    Supervisor supervisor =
        Supervisor.builder(PLANT).sensors(THREE.toArray(String[]::new)).budget(2).build();
    SimulatedPlant car =
        new SimulatedPlant(
            PLANT,
            Sensors.named(PLANT, THREE),
            new Scenario(Profiles.ofLevels(3, 191, 230, 230), null, null, 5L));
    while (car.timeS() < 9) {
      car.apply(supervisor.decide(car.timeS(), car.measured(), car.previous(), car.demand()));
      assertThat(supervisor.health()).isEqualTo(Health.OK);
    }
    double[] state = new double[4];
    supervisor.copyState(state);

    assertThat(car.previous()).isEqualTo(230);
    assertThat(state[0]).isCloseTo(PLANT.equilibrium(230)[0], withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"NaN, NOT_FINITE, false", "-9999, OUTSIDE_ENVELOPE, false", "0.1, IMPLAUSIBLE, true"})
  void aBadFlowIsNamedAndHoldsTheCommand(double flowKgS, Health health, boolean hasState) {
    Supervisor supervisor = Supervisor.builder(PLANT).sensors(THREE.toArray(String[]::new)).build();
    double[] rest = PLANT.equilibrium(191);
    for (int step = 0; step < 20; step++) {
      supervisor.decide(0.01 * step, new double[] {rest[2], rest[1], 0.0523}, 191, 191);
    }
    double[] state = new double[4];

    assertThat(supervisor.decide(0.2, new double[] {rest[2], rest[1], flowKgS}, 191, 250))
        .isEqualTo(191);
    supervisor.copyState(state);
    assertThat(supervisor.health()).isEqualTo(health);
    assertThat(supervisor.cause()).isEqualTo("air_flow_kg_s");
    assertThat(Double.isFinite(state[0])).isEqualTo(hasState);
  }
}

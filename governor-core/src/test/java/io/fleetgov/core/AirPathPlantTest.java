package io.fleetgov.core;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathKernels;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.modes.EarlyEnd;
import io.fleetgov.core.internal.plant.PlantCheck;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.core.internal.traits.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AirPathPlantTest {
  @Test
  void theDefaultEnvelopeIsThePapers() {
    assertThat(SPEC.states())
        .map(StateVariable::envelope)
        .containsExactly(
            new Interval(110e3, 360e3),
            new Interval(4_000, 11_200),
            new Interval(110e3, 360e3),
            new Interval(-0.15, 0.15));
    assertThat(SPEC.commandEnvelope()).isEqualTo(new Interval(100, 320));
    assertThat(new AirPathPlant(new AirPathPlant().parameters()).spec()).isEqualTo(SPEC);
    PlantCheck.requireGovernable(PLANT);
  }

  @ParameterizedTest
  @EnumSource
  void everyParameterChangesTheHashAndThePlant(AirPathParameter parameter) {
    double value = parameter.defaultValue();
    // These do nothing until they pass a threshold, or cannot be lowered.
    Map<AirPathParameter, Double> raised =
        Map.of(
            AirPathParameter.MIN_AIR_FLOW_KG_S, 0.06,
            AirPathParameter.MANIFOLD_POLYTROPIC_INDEX, 1.1,
            AirPathParameter.CHOKED_PRESSURE_RATIO, 2.2,
            AirPathParameter.MIN_MARGIN_OXYGEN_RATIO, 0.04,
            AirPathParameter.MIN_MARGIN_PRESSURE_PA, 3_000.0);
    double lowered = value > 300 && value % 1 == 0 ? value - 1 : value * 0.9999;
    Plant changed =
        new AirPathPlant(Map.of(parameter.key(), raised.getOrDefault(parameter, lowered)));

    assertThat(changed.spec().parameterHash()).isNotEqualTo(SPEC.parameterHash());
    assertThat(behaviourOf(changed)).isNotEqualTo(behaviourOf(PLANT));
  }

  private static List<Object> behaviourOf(Plant plant) {
    double[] rates = new double[4];
    double[] values = new double[3];
    plant.newDynamics().rates(PLANT.equilibrium(200), 210, rates);
    plant.newDynamics().constraints(PLANT.equilibrium(200), 210, values);
    PlantSpec spec = plant.spec();
    return List.of(
        Arrays.toString(rates),
        Arrays.toString(values),
        spec.constraints(),
        spec.window(),
        spec.stepS(),
        spec.horizonSteps(),
        plant.uncertainty(),
        PlantTraits.of(plant).signals().stream().map(Sensor::noise).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      min_oxygen_ratio    | 1.99  | no admissible steady state
      surge_slope_s_kg    | 30    | surge_pa rests at
      manifold_volume_m3  | 0.001 | too stiff for its step of 0.01 s
      step_s              | 0.05  | needs a step of at most 0.03
      proportional_gain_v_s_kg | -3000   | not stable
      window_max_a        | 500   | no steady state at 500
      window_min_a        | 300   | below window_max_a
      stack_temperature_k | 80    | from 200 to 500, not 80
      horizon_steps       | 2.5   | a whole number
      cells               | NaN   | not NaN
      surge_slope         | 50    | surge_slope_s_kg
      """)
  void aPlantThatCannotBeGovernedIsRefusedWithTheReason(String key, double value, String reason) {
    assertThatThrownBy(() -> new AirPathPlant(Map.of(key, value)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void theSaturationPressureFollowsTheTemperatureUnlessItIsGiven() {
    assertThat(
            new AirPathPlant(Map.of("stack_temperature_k", 358.0))
                .parameters()
                .get("saturation_pressure_pa"))
        .isCloseTo(47_066.5 * 57_515.15 / 47_123.18, within(0.1));
    assertThat(
            new AirPathPlant(Map.of("stack_temperature_k", 358.0, "saturation_pressure_pa", 5e4))
                .parameters())
        .containsEntry("saturation_pressure_pa", 5e4);
  }

  @Property(tries = 6, seed = "35")
  void withOtherParametersTheFastPathStillGivesTheTextbooksLabels(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Plant plant =
        new AirPathPlant(
            Map.of(
                "manifold_volume_m3", random.nextDouble(0.01, 0.06),
                "compressor_inertia_kg_m2", random.nextDouble(3e-5, 3e-4),
                "ambient_pressure_pa", random.nextDouble(9e4, 1.05e5),
                "min_oxygen_ratio", random.nextDouble(1.6, 1.94),
                "window_max_a", random.nextDouble(240, 280),
                "horizon_steps", (double) random.nextInt(100, 700)));
    Governor fast = Governors.prg(plant);
    DemandProfile steps = Profiles.ofLevels(1.5, 180, 280, 140, 230);

    assertThat(FastGovernors.hasKernel(plant)).isTrue();
    assertThat(EarlyEnd.of(plant)).isPresent();
    RunSummary textbook = new RunSummary(plant, new PrgGovernor(plant, 15), steps);
    assertThat(new RunSummary(plant, fast, steps).rmseAgainst(textbook)).isZero();
    assertThat(
            new RunSummary(plant, Governors.guarded(plant, Model.baseline(plant.spec())), steps)
                .violations())
        .isZero();
  }

  @Test
  void aFasterWheelGetsAKernelOfItsOwnAndTheSurveyRefusesAnothers() {
    Plant small =
        new AirPathPlant(
            Map.of(
                "compressor_diameter_m",
                0.12,
                "cells",
                100.0,
                "throttle_area_m2",
                0.00052,
                "inlet_orifice_kg_s_pa",
                1e-6,
                "surge_slope_s_kg",
                200.0,
                "choke_slope_s_kg",
                55.0,
                "window_min_a",
                150.0));
    assertThat(FastGovernors.hasKernel(small)).isEqualTo(Hardware.HAS_FMA);
    Plant larger = new AirPathPlant(Map.of("manifold_volume_m3", 0.021));
    assertThat(AirPathKernels.of(larger, new AirPathConstants(AirPathParameters.defaults()), false))
        .isEmpty();
  }
}

package io.fleetgov.core.internal.traits;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Fixtures;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.plant.MeteredPlant;
import io.fleetgov.core.internal.robust.RobustPlant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlantTraitsTest {
  @Test
  void aPlantThatOffersNoTraitsIsChartedByItsConstraints() {
    PlantTraits traits = PlantTraits.of(Fixtures.withoutKernel());

    Map<String, Charts.Column> columns = traits.newCharts().columns();
    assertThat(columns.keySet())
        .containsExactly("constraint_starvation", "constraint_surge_pa", "constraint_choke_pa");
    assertThat(columns.values())
        .map(column -> column.valueAt(new double[4], new double[] {1, 2, 3}))
        .containsExactly(-1.0, -2.0, -3.0);
    assertThat(traits.signals()).isEmpty();
    assertThat(traits.parameters()).isEmpty();
  }

  @Test
  void aShorterStepShortensNoProfileOfTheAirPathEvenBehindAWrapper() {
    Plant plant = new AirPathPlant(Map.of("step_s", 0.005));

    assertThat(List.of(plant, new RobustPlant(plant), new MeteredPlant(plant)))
        .map(each -> PlantTraits.of(each).slowness())
        .containsOnly(1.0);
  }
}

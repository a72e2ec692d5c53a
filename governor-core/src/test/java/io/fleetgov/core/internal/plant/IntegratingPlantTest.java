package io.fleetgov.core.internal.plant;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.DifferentiatedPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import java.util.List;
import org.apache.commons.math3.RealFieldElement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntegratingPlantTest {
  private static final Interval RANGE = new Interval(-1, 1);

  /** With {@code rests}, the angle stands still at every steady speed, and so may rest anywhere. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStateThatIntegratesIsNamed(boolean rests) {
    List<StateVariable> states =
        List.of(new StateVariable("speed", RANGE), new StateVariable("angle", RANGE));
    PlantSpec spec =
        new PlantSpec(
            "shaft",
            "1",
            states,
            List.of(new Constraint("fast", 0.1, 1e-6, 0, 1)),
            RANGE,
            RANGE,
            0.1,
            10);
    Plant shaft =
        new DifferentiatedPlant(spec) {
          @Override
          public <T extends RealFieldElement<T>> List<T> rates(List<T> x, T command) {
            return List.of(
                command.subtract(x.get(0)), rests ? x.get(0).subtract(command) : x.get(0));
          }

          @Override
          public <T extends RealFieldElement<T>> List<T> constraints(List<T> x, T command) {
            return List.of(x.get(0).subtract(2));
          }
        };

    assertThatThrownBy(() -> PlantCheck.requireGovernable(shaft))
        .hasMessageContaining("nothing pulls angle back")
        .hasMessageNotContaining("equilibriumGuess");
  }
}

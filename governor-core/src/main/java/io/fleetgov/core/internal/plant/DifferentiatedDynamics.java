package io.fleetgov.core.internal.plant;

import io.fleetgov.core.DifferentiatedPlant;
import io.fleetgov.core.Dynamics;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.util.Decimal64;

/** Runs a plant's one set of equations on plain numbers for values, and on duals for slopes. */
public final class DifferentiatedDynamics implements Dynamics {
  private final DifferentiatedPlant plant;

  public DifferentiatedDynamics(DifferentiatedPlant plant) {
    this.plant = plant;
  }

  @Override
  public void rates(double[] state, double command, double[] rates) {
    copyValues("rates", plant.rates(plain(state), new Decimal64(command)), rates);
  }

  @Override
  public void sensitivityRates(
      double[] state, double[] sensitivity, double command, double[] rates) {
    copySlopes(plant.rates(duals(state, sensitivity), dual(command, 1)), rates);
  }

  @Override
  public void constraints(double[] state, double command, double[] values) {
    copyValues("constraints", plant.constraints(plain(state), new Decimal64(command)), values);
  }

  @Override
  public void constraintSlopes(
      double[] state, double[] sensitivity, double command, double[] slopes) {
    copySlopes(plant.constraints(duals(state, sensitivity), dual(command, 1)), slopes);
  }

  @Override
  public void steadyConstraints(double command, double[] values) {
    try {
      constraints(plant.equilibrium(command), command, values);
    } catch (NoSteadyStateException e) {
      Arrays.fill(values, Double.NaN);
    }
  }

  private List<Decimal64> plain(double[] state) {
    Decimal64[] numbers = new Decimal64[plant.spec().stateCount()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = new Decimal64(state[i]);
    }
    return Arrays.asList(numbers);
  }

  /** The one variable is the held command, so a single pass gives {@code df/dx S + df/dv}. */
  private List<DerivativeStructure> duals(double[] state, double[] sensitivity) {
    DerivativeStructure[] numbers = new DerivativeStructure[plant.spec().stateCount()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = dual(state[i], sensitivity[i]);
    }
    return Arrays.asList(numbers);
  }

  private static DerivativeStructure dual(double value, double slope) {
    return new DerivativeStructure(1, 1, new double[] {value, slope});
  }

  private static void copyValues(String method, List<Decimal64> numbers, double[] values) {
    if (numbers.size() != values.length) {
      throw new IllegalArgumentException(
          method
              + " returns "
              + numbers.size()
              + " values, but the spec calls for "
              + values.length);
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = numbers.get(i).doubleValue();
    }
  }

  private static void copySlopes(List<DerivativeStructure> numbers, double[] slopes) {
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = numbers.get(i).getPartialDerivative(1);
    }
  }
}

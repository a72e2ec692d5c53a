package io.fleetgov.core.internal.plant;

import io.fleetgov.core.DifferentiatedPlant;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;

/**
 * A plant's steady states. Each is sought from a fixed table, so it depends on its command alone.
 */
public final class SteadyStates {
  private static final int INTERVALS = 256;

  private final Dynamics dynamics;
  private final PlantSpec spec;
  private final double[] scales;
  private final double[][] table = new double[INTERVALS + 1][];

  public SteadyStates(DifferentiatedPlant plant) {
    // These dynamics keep no scratch values, so threads may share them.
    dynamics = new DifferentiatedDynamics(plant);
    spec = plant.spec();
    scales = Newton.scalesOf(spec);
    for (int i = 0; i <= INTERVALS; i++) {
      double command = spec.window().at((double) i / INTERVALS);
      table[i] = solve(command, i == 0 ? plant.equilibriumGuess(command) : table[i - 1]);
    }
  }

  public double[] at(double command) {
    Interval window = spec.window();
    double share = (window.clamp(command) - window.min()) / window.width();
    return solve(command, table[(int) Math.round(share * INTERVALS)]);
  }

  private double[] solve(double command, double[] guess) {
    return Newton.rest((state, rates) -> dynamics.rates(state, command, rates), guess, scales)
        .orElseThrow(
            () ->
                new NoSteadyStateException(
                    Text.format(
                        "no steady state is found at %.4g %s; %s",
                        command,
                        spec.commandUnit(),
                        PlantCheck.integratorAdvice(spec, dynamics, guess, command)
                            .orElse("check the rates, or override equilibriumGuess"))));
  }
}

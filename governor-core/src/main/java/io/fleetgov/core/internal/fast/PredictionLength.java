package io.fleetgov.core.internal.fast;

import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.modes.EarlyEnd;
import io.fleetgov.core.internal.modes.PlantCache;
import io.fleetgov.core.internal.modes.RestBound;
import io.fleetgov.core.internal.plant.SteadyRange;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.core.internal.textbook.RungeKutta;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How long a plant's predictions may be where that is fixed beforehand. Too few steps would confirm
 * nothing and stall the command, so they are counted on large steps from rest.
 */
final class PredictionLength {
  private static final int POINTS = 17;
  private static final int LEAST_STEPS = 64;

  /** Of the PRG's step. One that touches a limit may take any time to clear it. */
  private static final double STEP_SHARE = 0.9;

  /** A plant in motion needs more than one at rest. */
  private static final double HEADROOM = 1.4;

  private static final PlantCache<Integer> MADE = new PlantCache<>(PredictionLength::measure);

  private PredictionLength() {}

  /** A whole number of any kernel's stretches, or the whole horizon. */
  static int of(Plant plant) {
    return MADE.of(plant);
  }

  private static int measure(Plant plant) {
    return with(EarlyEnd.of(plant), plant);
  }

  static int with(Optional<EarlyEnd> earlyEnd, Plant plant) {
    int whole = plant.spec().horizonSteps() + 1;
    double wanted =
        earlyEnd.map(test -> HEADROOM * longest(plant, test.newBound())).orElse(1.0 * whole);
    int stretches = (int) Math.ceil(Math.max(LEAST_STEPS, wanted) / Group.KERNEL_STRETCH_STEPS);
    return Math.min(whole, stretches * Group.KERNEL_STRETCH_STEPS);
  }

  private static int longest(Plant plant, RestBound rest) {
    PlantSpec spec = plant.spec();
    Interval steady = SteadyRange.of(plant).orElse(spec.window());
    Governor prg = new PrgGovernor(plant, PrgSearch.PAPER_ITERATIONS);
    RungeKutta integrator = new RungeKutta(spec, plant.newDynamics());
    SampleBatch sample = new SampleBatch(spec, 1);
    DecisionBatch decision = new DecisionBatch(spec, 1);
    int longest = 0;
    for (int point = 0; point < POINTS; point++) {
      double previous = steady.at(point / (POINTS - 1.0));
      for (double demand : new double[] {steady.min(), steady.max()}) {
        double[] state = plant.equilibrium(previous).clone();
        sample.set(0, state, previous, demand);
        prg.decide(sample, decision);
        double command = previous + STEP_SHARE * (decision.command()[0] - previous);
        int steps = 0;
        for (; steps <= spec.horizonSteps() && !ends(rest, spec, state, command); steps++) {
          integrator.step(state, command);
        }
        longest = Math.max(longest, steps);
      }
    }
    return longest;
  }

  private static boolean ends(RestBound rest, PlantSpec spec, double[] state, double command) {
    return rest.find(state, command)
        && IntStream.range(0, spec.constraintCount()).allMatch(i -> rest.of(i) <= 0);
  }
}

package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tunes {@code Mbar} for the bounded governor. That is safe with any, so it seeks the one with
 * which the command follows the PRG's most closely. Too low a bound gets proposals refused, and too
 * high a one leaves them short.
 */
public final class BudgetTuner implements Tuner {
  /** A higher bound must bring the RMSE below this share, so that chance does not raise it. */
  private static final double WORTHWHILE_SHARE = 0.95;

  private static final int[] RAISES_IN_STEPS = {2, 6, 18};

  private final Plant plant;
  private final Budget budget;
  private final List<DemandProfile> profiles;
  private final List<RunSummary> exact;

  /** Each profile is driven from equilibrium at its first demand. */
  public BudgetTuner(Plant plant, Budget budget, List<DemandProfile> profiles) {
    this.plant = plant;
    this.budget = budget;
    this.profiles = profiles;
    exact =
        profiles.stream()
            .map(profile -> new RunSummary(plant, Governors.prg(plant), profile))
            .toList();
  }

  /** By constraint, the whole steps just above the lowest Mbar that the bounded governor takes. */
  private static int[] leastSteps(Plant plant) {
    double[] lowest = new double[plant.spec().constraintCount()];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    double[] least = FastGovernors.boundedMbar(plant, lowest);
    return IntStream.range(0, least.length)
        .map(i -> (int) Math.ceil(least[i] / plant.spec().constraints().get(i).mbarStep()))
        .toArray();
  }

  /** The model with the bounds that tuning starts from. */
  public static Model untuned(Plant plant, Model model) {
    return MbarTuner.withSteps(model, leastSteps(plant), plant.spec());
  }

  @Override
  public Optional<Model> tune(Model model) {
    int[] steps = leastSteps(plant);
    double best = rmse(MbarTuner.withSteps(model, steps, plant.spec()));
    for (int i = 0; i < steps.length; i++) {
      int least = steps[i];
      for (int raise :
          MbarTuner.comesNearItsLimit(plant.spec(), i, exact) ? RAISES_IN_STEPS : new int[0]) {
        int[] raised = steps.clone();
        raised[i] = least + raise;
        double own = rmse(MbarTuner.withSteps(model, raised, plant.spec()));
        if (own < WORTHWHILE_SHARE * best) {
          best = own;
          steps = raised;
        }
      }
    }
    return Optional.of(MbarTuner.withSteps(model, steps, plant.spec()));
  }

  /** Under a budget, no bound is needed for safety. */
  @Override
  public boolean holds(Model model) {
    return true;
  }

  /** Each profile counts alike. */
  private double rmse(Model model) {
    Governor governor = budget.newGovernor(plant, model);
    Rms rmse = new Rms();
    for (int i = 0; i < profiles.size(); i++) {
      rmse.add(new RunSummary(plant, governor, profiles.get(i)).rmseAgainst(exact.get(i)));
    }
    return rmse.value();
  }
}

package io.fleetgov.trainer.internal;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * Governors with a budget against the exact one, in closed loop on the same drives. It shows what a
 * model is worth in the command.
 */
public final class BudgetTrial {
  /** No fleet, tuner or judge generates its driving from this seed. */
  private static final long UNSEEN_SEED = 20_261_224;

  /** How one governor did, over all samples of some drives. */
  public record Result(double rmse, long violations) {}

  private final StateEstimation estimation;
  private final Model model;
  private final List<Scenario> drives;
  private final List<RunSummary> exact;

  /** All governors keep the margins of {@code model}. */
  public BudgetTrial(StateEstimation estimation, Model model, List<Scenario> drives) {
    this.estimation = estimation;
    this.model = model;
    this.drives = drives;
    exact = drive((plant, any) -> Governors.prg(plant));
  }

  /** A kind of generated driving that no model has seen, for a vehicle like the one given. */
  public static Scenario unseen(Driving kind, double durationS, Plant plant, Scenario like) {
    Interval window = Objects.requireNonNullElse(like.window(), plant.spec().window());
    DemandProfile profile =
        Profiles.cut(
            kind.generate(UNSEEN_SEED, durationS, LoadFollowing.DEFAULT, window), durationS);
    return new Scenario(
        Profiles.slowed(profile, PlantTraits.of(plant).slowness()),
        like.window(),
        like.simulator(),
        like.noiseSeed());
  }

  public Result withModel(Budget budget) {
    return with(model, budget);
  }

  public Result withNoNetwork(Budget budget) {
    return with(Model.baseline(estimation.plant().spec()), budget);
  }

  /** A rule of thumb in the network's place. */
  public Result withReachRule(Budget budget) {
    return compare((plant, any) -> FastGovernors.boundedByReach(plant, budget.predictions()));
  }

  public Result with(Model other, Budget budget) {
    return compare((plant, any) -> budget.newGovernor(plant, other));
  }

  /** The PRG's bisection, cut off after so many predictions. */
  public Result withPrg(Budget budget) {
    return compare((plant, any) -> Governors.prg(plant, budget.predictions()));
  }

  private Result compare(BiFunction<Plant, Model, Governor> kind) {
    List<RunSummary> runs = drive(kind);
    Rms rmse = new Rms();
    for (int i = 0; i < runs.size(); i++) {
      RunSummary run = runs.get(i);
      rmse.addAll(Math.pow(run.rmseAgainst(exact.get(i)), 2) * run.samples(), run.samples());
    }
    return new Result(rmse.value(), runs.stream().mapToLong(RunSummary::violations).sum());
  }

  private List<RunSummary> drive(BiFunction<Plant, Model, Governor> kind) {
    Governor governor = estimation.newGovernor(kind, model);
    return drives.stream()
        .map(
            drive ->
                new RunSummary(
                    new ClosedLoop(estimation, governor, drive, drive.profile().durationS()),
                    each -> {}))
        .toList();
  }
}

package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.RunSummary;
import io.fleetgov.core.internal.profile.DemandProfile;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Algorithm 2 of the paper: the lowest {@code Mbar} in {@code y + S d + (Mbar / 2) d^2 <= 0} (eq.
 * 22), in whole steps, with which the MNN-RG drives some profiles without a violation.
 *
 * <p>Unlike the paper's, it tunes several constraints together and bounds its steps. The exit for
 * {@code kappa = 1}, which the paper puts behind a {@code break}, is part of the loop.
 */
public final class MbarTuner implements Tuner {
  /** No bound moves further from 0 than this many steps. */
  static final int MAX_STEPS = 100;

  private final Plant plant;
  private final List<Constraint> constraints;
  private final List<DemandProfile> profiles;
  private final List<RunSummary> exact;

  /** Each profile is driven from equilibrium at its first demand. */
  public MbarTuner(Plant plant, List<DemandProfile> profiles) {
    this.plant = plant;
    this.profiles = profiles;
    constraints = plant.spec().constraints();
    exact =
        profiles.stream()
            .map(profile -> new RunSummary(plant, Governors.prg(plant), profile))
            .toList();
  }

  @Override
  public Optional<Model> tune(Model model) {
    int[] steps = new int[constraints.size()];
    // Raise the bounds together first: while one constraint is being violated, the others' traces
    // say little.
    for (Outcome run = drive(withSteps(model, steps, plant.spec()));
        !run.safe();
        run = drive(withSteps(model, steps, plant.spec()))) {
      if (++steps[run.violated] > MAX_STEPS) {
        return Optional.empty();
      }
    }
    // Then lower each for as long as all constraints hold, so the result is checked as a whole.
    for (int i = 0; i < steps.length; i++) {
      if (comesNearItsLimit(plant.spec(), i, exact)) {
        lower(model, steps, i);
      }
    }
    return Optional.of(withSteps(model, steps, plant.spec()));
  }

  @Override
  public boolean holds(Model model) {
    return drive(model).safe();
  }

  private void lower(Model model, int[] steps, int constraint) {
    while (steps[constraint] > -MAX_STEPS) {
      steps[constraint]--;
      Outcome run = drive(withSteps(model, steps, plant.spec()));
      if (!run.safe()) {
        steps[constraint]++;
        return;
      }
      if (!run.slowed) {
        // The paper's "kappa = 1 throughout": a lower bound could change nothing.
        return;
      }
    }
  }

  /** A constraint that never binds gives no evidence for any bound, so its own stays at 0. */
  static boolean comesNearItsLimit(PlantSpec plant, int constraint, List<RunSummary> exact) {
    double near = -0.1 * plant.constraints().get(constraint).steadyMargin();
    return exact.stream().anyMatch(run -> run.peak(constraint) > near);
  }

  /** The first constraint violated, or -1, and whether the governor ever held the demand back. */
  private record Outcome(int violated, boolean slowed) {
    boolean safe() {
      return violated < 0;
    }
  }

  private Outcome drive(Model model) {
    Governor governor = Governors.mnn(plant, model);
    boolean slowed = false;
    for (DemandProfile profile : profiles) {
      ClosedLoop loop = new ClosedLoop(plant, governor, profile);
      while (loop.advance()) {
        slowed |= loop.command() != loop.clampedDemand();
        for (int i = 0; i < constraints.size(); i++) {
          if (loop.violates(i)) {
            return new Outcome(i, slowed);
          }
        }
      }
    }
    return new Outcome(-1, slowed);
  }

  static Model withSteps(Model model, int[] steps, PlantSpec plant) {
    double[] mbar = new double[steps.length];
    // In decimal, so that a model file shows -5.0E-5 rather than its binary neighbour.
    Arrays.setAll(
        mbar,
        i ->
            BigDecimal.valueOf(plant.constraints().get(i).mbarStep())
                .multiply(BigDecimal.valueOf(steps[i]))
                .doubleValue());
    return model.withMbar(mbar);
  }
}

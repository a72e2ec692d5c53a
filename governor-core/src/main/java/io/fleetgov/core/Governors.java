package io.fleetgov.core;

import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.NnGovernor;
import io.fleetgov.core.internal.textbook.PassThroughGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;

/**
 * Makes governors. {@code docs/method.md} explains each.
 *
 * <p>For an {@link AirPathPlant} they run on a fast kernel. Batches are several times quicker again
 * with {@code vector-kernel} on the class path and {@code --add-modules jdk.incubator.vector}.
 */
public final class Governors {
  private Governors() {}

  /** Passes the demand on unchanged. */
  public static Governor none(Plant plant) {
    return new PassThroughGovernor(plant.spec());
  }

  /** The exact governor with the paper's 15 bisection steps. Its command is the label. */
  public static Governor prg(Plant plant) {
    return prg(plant, PrgSearch.PAPER_ITERATIONS);
  }

  /** The exact governor with a chosen number of bisection steps. */
  public static Governor prg(Plant plant, int iterations) {
    return FastGovernors.of(plant)
        .<Governor>map(fast -> fast.prg(iterations))
        .orElseGet(() -> new PrgGovernor(plant, iterations));
  }

  /** The network alone: fast and <em>not safe</em>. */
  public static Governor nn(Plant plant, Model model) {
    return new NnGovernor(plant.spec(), model);
  }

  /** The paper's MNN-RG. It may violate on driving unlike that which tuned the model. */
  public static Governor mnn(Plant plant, Model model) {
    return FastGovernors.of(plant)
        .<Governor>map(fast -> fast.mnn(model))
        .orElseGet(() -> new MnnGovernor(plant, model));
  }

  /** The MNN-RG behind a guard: with any model, a command is admissible or the previous one. */
  public static Governor guarded(Plant plant, Model model) {
    return FastGovernors.of(plant)
        .<Governor>map(fast -> fast.guarded(model))
        .orElseGet(() -> new GuardedGovernor(plant, model));
  }
}

package io.fleetgov.core;

import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.textbook.NnGovernor;
import io.fleetgov.core.internal.textbook.PassThroughGovernor;
import io.fleetgov.core.internal.textbook.PrgSearch;

/**
 * Makes governors. {@code docs/design/method.md} explains each.
 *
 * <p>They end a prediction as soon as its rest cannot violate. A plant's first governor prepares
 * that test, which takes a moment. For an {@link AirPathPlant} they also run on a fast kernel.
 * Batches are several times quicker again with {@code vector-kernel} on the class path and {@code
 * --add-modules jdk.incubator.vector}.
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
    return FastGovernors.prg(plant, iterations);
  }

  /** The network alone: fast and <em>not safe</em>. */
  public static Governor nn(Plant plant, Model model) {
    return new NnGovernor(plant.spec(), model);
  }

  /** The paper's MNN-RG. It may violate on driving unlike that which tuned the model. */
  public static Governor mnn(Plant plant, Model model) {
    return FastGovernors.mnn(plant, model);
  }

  /** The MNN-RG behind a guard: with any model, a command is admissible or the previous one. */
  public static Governor guarded(Plant plant, Model model) {
    return FastGovernors.guarded(plant, model);
  }

  /** The same as {@link #bounded(Plant, Model, int)}, with a budget of 2. */
  public static Governor bounded(Plant plant, Model model) {
    return bounded(plant, model, Budget.USUAL.predictions());
  }

  /**
   * A governor whose worst case is known beforehand. It makes at most {@code budget} predictions,
   * each of a fixed greatest length, and applies the confirmed command nearest the demand. With any
   * model, a command is admissible or the previous one.
   *
   * @throws IllegalArgumentException unless the budget is from 1 to 16
   */
  public static Governor bounded(Plant plant, Model model, int budget) {
    return FastGovernors.bounded(plant, model, Budget.of(budget).predictions());
  }
}

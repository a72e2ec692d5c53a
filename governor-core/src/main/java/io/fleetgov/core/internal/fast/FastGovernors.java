package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.kernel.Hardware;
import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.kernel.KernelSurvey;
import io.fleetgov.core.internal.modes.EarlyEnd;
import io.fleetgov.core.internal.modes.PlantCache;
import io.fleetgov.core.internal.textbook.GuardedGovernor;
import io.fleetgov.core.internal.textbook.MnnGovernor;
import io.fleetgov.core.internal.textbook.PrgGovernor;
import io.fleetgov.core.internal.textbook.SampleGovernor;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts the fast governors together. A plant with neither a kernel nor an early end has nothing to
 * gain, and gets the textbook ones.
 */
public final class FastGovernors {
  private static final PlantCache<Optional<EarlyEnd>> COMPACT =
      new PlantCache<>(FastGovernors::findCompactEarlyEnd);

  private FastGovernors() {}

  /** False also on a processor where a kernel would be slower. */
  public static boolean hasKernel(Plant plant) {
    return kernelsOf(plant) != null;
  }

  public static boolean hasEarlyEnd(Plant plant) {
    return EarlyEnd.of(plant).isPresent();
  }

  public static Governor prg(Plant plant, int iterations) {
    if (!gains(plant)) {
      return new PrgGovernor(plant, iterations);
    }
    Group group = groupOf(plant);
    return new FastGovernor(group, new Bisections(group, iterations), null);
  }

  public static Governor mnn(Plant plant, Model model) {
    return inPlaceOf(
        new MnnGovernor(plant, model), plant, group -> new ProposalSearch(group, model));
  }

  public static Governor guarded(Plant plant, Model model) {
    return inPlaceOf(
        new GuardedGovernor(plant, model), plant, group -> new GuardSearch(group, model));
  }

  public static Governor bounded(Plant plant, Model model, int budget) {
    Group group = boundedGroupOf(plant);
    return new FastGovernor(group, new BoundedSearch(group, model, budget, false), null);
  }

  /**
   * The strongest rival to a network that we know: it aims by the plant's step responses at rest.
   */
  public static Governor boundedByReach(Plant plant, int budget) {
    Group group = boundedGroupOf(plant);
    return new FastGovernor(
        group, new BoundedSearch(group, Model.baseline(plant.spec()), budget, true), null);
  }

  /** The most steps that one of {@link #bounded}'s predictions takes. */
  public static int boundedPredictionSteps(Plant plant) {
    return PredictionLength.of(plant);
  }

  /** For a microcontroller: the smallest table that makes predictions at most a quarter longer. */
  public static Optional<EarlyEnd> compactEarlyEnd(Plant plant) {
    return COMPACT.of(plant);
  }

  private static Optional<EarlyEnd> findCompactEarlyEnd(Plant plant) {
    return EarlyEnd.compact(plant)
        .filter(
            test ->
                PredictionLength.with(Optional.of(test), plant)
                    <= 1.25 * PredictionLength.of(plant))
        .findFirst()
        .or(() -> EarlyEnd.of(plant));
  }

  /** The most steps of a prediction under another test for the early end. */
  public static int boundedPredictionSteps(Plant plant, Optional<EarlyEnd> earlyEnd) {
    return PredictionLength.with(earlyEnd, plant);
  }

  /** What {@link #bounded} knows of the plant's answers to a step. */
  public static Constants describeStepResponses(Plant plant) {
    return StepResponses.of(plant).describe();
  }

  /** By constraint, the Mbar that {@link #bounded} takes in place of a model's own. */
  public static double[] boundedMbar(Plant plant, double[] mbar) {
    return StepResponses.of(plant).plausibleMbar(mbar);
  }

  private static Governor inPlaceOf(
      SampleGovernor textbook, Plant plant, Function<Group, Search> search) {
    if (!gains(plant)) {
      return textbook;
    }
    Group group = groupOf(plant);
    return new FastGovernor(group, search.apply(group), textbook);
  }

  private static boolean gains(Plant plant) {
    return hasKernel(plant) || hasEarlyEnd(plant);
  }

  static Group groupOf(Plant plant) {
    return new Group(plant, kernelsOf(plant));
  }

  /** A budget leaves nothing for the plain equations to redo, so a kernel must cover the window. */
  private static Group boundedGroupOf(Plant plant) {
    KernelSource source = kernelsOf(plant);
    return new Group(
        plant, source != null && KernelSurvey.coversWindow(plant, source) ? source : null);
  }

  private static @Nullable KernelSource kernelsOf(Plant plant) {
    return plant.newDynamics() instanceof HasKernels dynamics && Hardware.HAS_FMA
        ? dynamics.kernels().orElse(null)
        : null;
  }
}
